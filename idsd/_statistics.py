"""`--statistics`: what really ran."""

from dataclasses import asdict, dataclass
from time import process_time


@dataclass
class Tally:
    """In the order of the STATS line."""

    lambda_checks: int = 0
    lambda_hits: int = 0
    bdd_hits: int = 0
    tree_checks: int = 0
    tree_hits: int = 0
    memo_checks: int = 0
    memo_hits: int = 0
    cpu_seconds: float = 0.0
    bdd_nodes: int = 0
    preprocessing_seconds: float = 0.0

    def __post_init__(self) -> None:
        self._began = process_time()

    def fields(self) -> dict[str, int | float]:
        self.cpu_seconds = process_time() - self._began
        return asdict(self)

    def line(self, query: str) -> str:
        numbers = [f"{n:.6f}" if isinstance(n, float) else str(n) for n in self.fields().values()]
        return f"STATS {' '.join(numbers)} {query}\n"
