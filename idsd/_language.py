"""From a pattern's text to a query, with the fonts, definitions and rules of the call."""

import re
from collections.abc import Sequence
from time import perf_counter
from typing import NamedTuple

from eids import _terms as ops
from eids._compile import Compiler
from eids._definitions import Definitions, RuleFile, parse_definition, parse_rules
from eids._errors import Error, FontError, LimitError, ParseError, PatternError
from eids._fonts import Coverage, read_coverage
from eids._limits import MAX_PATTERN_BYTES
from eids._read import parse_tree
from eids._search import Plan
from eids._source import decode_text
from eids._spelling import UNWRAPPED
from eids._terms import Term
from eids._tree import Tree, write
from idsd import _limits
from idsd._errors import FileError, UsageError
from idsd._job import Job
from idsd._store import Kind
from idsd._template import Template

_MAX_FONT_BYTES = 512 << 20
_FACE = re.compile(r"(.+)#([0-9]{1,4})", re.DOTALL)
_PART = re.compile(r"<([^>]+)>|【([^】]+)】|([^\s,，、][\ufe00-\ufe0f\U000e0100-\U000e01ef]?)")
_LAYOUT = re.compile("[\u2ff0-\u2fff]")
_NO_RULES = RuleFile([], {})


class _Rules(NamedTuple):
    parsed: RuleFile
    nbytes: int


class Query(NamedTuple):
    plan: Plan
    text: str | None
    tree: Tree | None
    template: Template | None

    def cooked(self) -> str:
        return write(self.tree, UNWRAPPED) if self.tree else self.text or ""


class Language:
    def __init__(self, job: Job) -> None:
        self.rules: dict[str, Tree] = {}
        self._job = job
        self._fonts: Sequence[Coverage | None] = ()
        self._definitions: Definitions | None = None

    async def load(self) -> None:
        """Read, or read again, the files that patterns refer to."""
        settings = self._job.settings
        if settings.fonts:
            if len(settings.fonts) > _limits.FONTS:
                raise LimitError(f"there are more fonts than the limit of {_limits.FONTS}")
            self._fonts = [await self._font(name) for name in settings.fonts]
        if settings.extended:
            await self._load_definitions()

    async def _font(self, name: str) -> Coverage | None:
        try:
            try:
                return await self._face(name, 0)
            except FileError:
                if not (numbered := _FACE.fullmatch(name)):
                    raise
                return await self._face(numbered[1], int(numbered[2]))
        except FontError as error:
            await self._job.fail(FontError(f"{name}: {error}"))
        except FileError as error:
            await self._job.fail(FontError(str(error)))
        return None

    async def _face(self, path: str, face: int) -> Coverage:
        return await self._job.open_and_load(
            Kind("font", face), path, lambda data: read_coverage(data, face), _MAX_FONT_BYTES
        )

    async def _load_definitions(self) -> None:
        job, settings = self._job, self._job.settings
        aliases = settings.reads_aliases
        rules = _NO_RULES
        if settings.rules is not None and settings.rule_text is not None:
            raise UsageError("give `rules` or `rule_text`, not both")
        if (text := settings.rule_text) is not None:
            rules = await job.request.compute(lambda: parse_rules(text, aliases), len(text))
        if (path := settings.rules) is not None:

            def read(data: bytes) -> _Rules:
                try:
                    return _Rules(parse_rules(decode_text(data), aliases), 100 * len(data))
                except Error as error:
                    raise PatternError(f"{path}: {error}") from None

            kind = Kind("rules", aliases)
            rules = (await job.open_and_load(kind, path, read, MAX_PATTERN_BYTES)).parsed
        self.rules = rules.rules
        if rules.definitions or settings.define:
            self._definitions = await job.request.compute(
                lambda: Definitions(
                    [*rules.definitions, *(_definition(each, aliases) for each in settings.define)],
                    job.request.meter,
                ),
                sum(map(len, settings.define)) + 50 * len(rules.definitions),
            )

    def query(self, text: str | None) -> Query:
        """For `Request.compute`. With --parts, `text` is the list of parts."""
        settings, meter, tally = self._job.settings, self._job.request.meter, self._job.tally
        began = perf_counter() if tally else 0.0
        meter.expect(len(text or ""))
        compiler = Compiler(
            meter,
            extended=settings.extended,
            definitions=self._definitions,
            variants=settings.variants,
            dialect=settings.regex,
        )
        tree = None
        terms: list[Term] = []
        if text is not None and settings.parts is not None:
            terms = [compiler.parts(_split_parts(text))]
        elif text is not None:
            tree = parse_tree(text, settings.reads_aliases, settings.extended)
            terms = [compiler.compile(tree)]
        if self.rules:
            rules = [_compile_rule(compiler, *rule) for rule in self.rules.items()]
            terms = [compiler.make(ops.AND, None, (*terms, r)) if terms else r for r in rules]
        plan = Plan(
            terms,
            rule_names=list(self.rules),
            first_rule=settings.first_rule,
            fonts=self._fonts,
            strokes=settings.strokes,
            with_notices=self._job.shows_notices and not self.rules,
        )
        template = None
        if settings.format is not None:
            template = Template(settings.format, self._variables(tree))
        if tally:
            tally.preprocessing_seconds = perf_counter() - began
        return Query(plan, text, tree, template)

    def _variables(self, pattern: Tree | None) -> set[str]:
        definitions = self._definitions or Definitions([])
        trees = [*self.rules.values(), *([pattern] if pattern else [])]
        return {name for tree in trees for name in definitions.variables_in(tree)}


def _definition(text: str, aliases: bool) -> tuple[tuple[str, int], Tree]:
    try:
        return parse_definition(text, aliases)
    except ParseError as error:
        raise PatternError(f"--define, at character {error.position + 1}: {error}") from None


def _compile_rule(compiler: Compiler, name: str, pattern: Tree) -> Term:
    try:
        return compiler.compile(pattern)
    except PatternError as error:
        raise PatternError(f"rule {name}: {error}") from None


def _split_parts(text: str) -> list[str]:
    if len(text) > MAX_PATTERN_BYTES:
        raise LimitError(f"there are more parts than the limit of {_limits.PARTS}")
    if layout := _LAYOUT.search(text):
        cause = f"{layout[0]} is a layout, not a part; leave out --parts to use a pattern"
        raise ParseError(cause, layout.start())
    parts = ["".join(found) for found in _PART.findall(text)]
    if not parts:
        raise ParseError("the list of parts is empty")
    if len(parts) > _limits.PARTS:
        raise LimitError(f"there are more parts than the limit of {_limits.PARTS}")
    return parts
