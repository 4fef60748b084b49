"""Runs Credence beside its peers, checks that the answers agree, and prints the ratios.

Exits 1 if a target is missed or an answer is wrong. JAVA_OPTS reaches Credence's JVMs.
"""
import argparse
import sys
from pathlib import Path

import workloads
from ours import Failure, Jmh
from sections import SECTIONS, Setting
from table import HEADER, Row


def arguments() -> argparse.Namespace:
    listing = "\n".join(f"  {name:12} {section.__doc__}" for name, section in SECTIONS.items())
    parser = argparse.ArgumentParser("benchmarks/run", description=__doc__, epilog=f"sections:\n{listing}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="default: all of them")
    parser.add_argument("--only", default="", metavar="TEXT", help="only cases whose name has this text")
    parser.add_argument("--networks", type=Path, metavar="FOLDER",
                        default=workloads.ROOT.parent / "shared" / "workloads" / "networks",
                        help="Bayesian networks as .pl files (default: ../shared/workloads/networks)")
    parser.add_argument("--models", type=Path, metavar="FOLDER",
                        default=workloads.ROOT.parent / "shared" / "models",
                        help="hard public models as .pl files (default: ../shared/models)")
    parser.add_argument("--warm-up", type=int, default=4, metavar="N",
                        help="warm-up iterations of at least a second (default: 4)")
    parser.add_argument("--iterations", type=int, default=5, metavar="N",
                        help="measured iterations of at least a second (default: 5)")
    parser.add_argument("--problog-limit", type=float, default=15, metavar="SECONDS",
                        help="when to stop a ProbLog back end and report a bound (default: 15)")
    args = parser.parse_args()
    if unknown := [name for name in args.sections if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]}. Use any of: {', '.join(SECTIONS)}.")
    return args


def main() -> int:
    args = arguments()
    networks = workloads.networks(args.networks)
    if not networks:
        print(f"No networks in {args.networks}, so their rows are left out. See --networks.", file=sys.stderr)
    models = workloads.networks(args.models)
    if not models:
        print(f"No models in {args.models}, so their sections are left out. See --models.", file=sys.stderr)
    setting = Setting(Jmh(args.warm_up, args.iterations), networks, models, args.problog_limit)
    results = []
    for section in (SECTIONS[name] for name in args.sections or SECTIONS):
        cases = [case for case in section(setting) if args.only in case[0]]
        if cases:
            print(f"### {section.__doc__}\n\n{HEADER}", flush=True)
        for name, measure in cases:
            try:
                row = measure()
            except Failure as failure:
                row = Row(str(failure).replace("|", "/"), "", "", "", False)
            results.append(row.met)
            print(row.line(name), end="\n\n" if name == cases[-1][0] else "\n", flush=True)
    print(f"{results.count(True)} targets met, {results.count(False)} missed.")
    return 0 if results and False not in results else 1


if __name__ == "__main__":
    sys.exit(main())
