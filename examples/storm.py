"""Ask Storm a question about a model from `trackproof regulate --export-prism`.

Usage: python3 storm.py model.prism 'Pmax=? [F<=300 "balanced"]'
It needs `pip install stormpy`.
"""

import sys

import stormpy  # type: ignore[import-not-found]


def probability(path: str, query: str) -> float:
    program = stormpy.parse_prism_program(path)
    properties = stormpy.parse_properties(query, program)
    model = stormpy.build_model(program, properties)
    return float(stormpy.model_checking(model, properties[0]).get_value(model.initial_states[0]))


if __name__ == "__main__":
    print(repr(probability(sys.argv[1], sys.argv[2])))
