"""Accuracy of `diagnose` on the ITSC motor currents: 13 stator conditions, each repetition left out in turn.

The net's inputs and penalty are chosen inside each fold, from its four training repetitions alone.

    python benchmarks/motor_diagnosis.py [path/to/itsc_currents.csv]
"""

import sys

from measuring import SHARED, Target, target_table

import romashka

DATA = SHARED / "data" / "motor" / "itsc_currents.csv"
TARGET = 0.9


def main() -> None:
    result = romashka.diagnose(sys.argv[1] if len(sys.argv) > 1 else DATA, overrides={"sample_rate": "1 kHz"})
    # Counted over every recording, so that one the product refuses counts as wrong.
    wrong = [record for record in result.records if record.kind != record.label]
    total = len(result.records)
    accuracy = 1 - len(wrong) / total
    measure = f"ITSC, {len(result.training.kinds)} classes, {result.training.folds} repetitions left out in turn"
    measured = f"{100 * accuracy:.1f} % ({total - len(wrong)} of {total})"
    print(target_table([Target(measure, "at least 90 % (published: 79.5 %)", measured, accuracy >= TARGET)]))
    print("\nWrong:", "; ".join(f"{record.name} taken for {record.kind}" for record in wrong) or "none")


if __name__ == "__main__":
    main()
