"""The one way in for data: files, folders, zips and pandas frames."""

from tariff.inputs.loading import Inputs, load_inputs
from tariff.inputs.originals import Data, InputFile, Unused
from tariff.inputs.quoting import source_lines

__all__ = ["Data", "InputFile", "Inputs", "Unused", "load_inputs", "source_lines"]
