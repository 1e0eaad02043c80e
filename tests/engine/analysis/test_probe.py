"""What the generator of test data learns by watching the evaluator."""

from tariff_engine.analysis.generation.probe import Reads
from tests.engine.programs import make_context


def test_the_cells_of_a_table_that_is_summed_whole_count_as_read():
    context = make_context(
        "precondition whole: sum(p.share for p in parties) == 1",
        "inputs: {parties: {key: [party], columns: {party: text, share: number}}}",
        parties="party,share\nA,0.5\nB,0.75",
    )
    reads = Reads(context, context.program.rules["whole"], [()])
    assert reads.cells == {("parties", 0): {"share"}, ("parties", 1): {"share"}}
