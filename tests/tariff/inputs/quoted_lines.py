from tariff.inputs.files.originals import gather
from tariff.inputs.read_settings import Reading
from tariff.inputs.source_lines import source_lines


def quoted_lines(folder, file, lines):
    found = (each for kept in gather([folder]) for each in source_lines(kept, {file: lines}, Reading()))
    return {line: text for (_, line), text in found}
