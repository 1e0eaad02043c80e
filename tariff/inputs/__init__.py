"""The one way in for data: files, folders, zips and pandas frames."""

from tariff.inputs.loading import Inputs, load_inputs
from tariff.inputs.originals import Data, InputFile, Unused
from tariff.inputs.quoting import source_lines
from tariff.inputs.reading import Reading

__all__ = ["Data", "InputFile", "Inputs", "Reading", "Unused", "load_inputs", "source_lines"]
