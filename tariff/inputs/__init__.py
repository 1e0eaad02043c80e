"""The one way in for data: files, folders, zips and pandas frames."""

from tariff.inputs.loader import Inputs, load_inputs
from tariff.inputs.originals import Data, InputFile, Unused
from tariff.inputs.read_settings import Reading
from tariff.inputs.source_lines import source_lines

__all__ = ["Data", "InputFile", "Inputs", "Reading", "Unused", "load_inputs", "source_lines"]
