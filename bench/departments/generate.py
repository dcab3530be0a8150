"""Generates SYNTHETIC emergency departments in SimPy, to judge a model against effects that are known.

A seed decides a whole department. Seeds 1 to 6 are for development, and seeds 101 to 112 are kept for judging.
"""
import argparse
import signal
import sys

sys.dont_write_bytecode = True

from department import draw_department
from sizing import size
from truth import compute_truth, store_truth
from visit_log import write_log


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("log", help="print a year's log as CSV").add_argument("seed", type=int)
    truth = commands.add_parser("truth", help="add the true effects for a range of seeds to truth.json")
    truth.add_argument("first_seed", type=int)
    truth.add_argument("last_seed", type=int)
    options = parser.parse_args()

    if options.command == "log":
        # End quietly when the reader stops early, as `head` does.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        department = draw_department(options.seed)
        write_log(department, size(department), sys.stdout)
        return
    if options.last_seed < options.first_seed:
        parser.error(f"last_seed {options.last_seed} is below first_seed {options.first_seed}. Give the lower first.")
    for seed in range(options.first_seed, options.last_seed + 1):
        department = draw_department(seed)
        store_truth(seed, compute_truth(department, size(department)))
        print(f"seed-{seed} stored", file=sys.stderr)


if __name__ == "__main__":
    main()
