"""From a pattern's text to a query, with the fonts, definitions and rules of the call."""

from time import perf_counter
from typing import TYPE_CHECKING, NamedTuple

from eids._characters import Coverage
from eids._errors import Error, FontError, LimitError, ParseError, PatternError, UsageError
from eids._forest import Forest
from eids._lazy import lazy_modules, lazy_pattern
from eids._limits import MAX_PARTS, MAX_PATTERN_BYTES
from eids._match import FITS, NO_NARROWING, Matcher, Narrowing, Plan
from eids._output import Renderer, Template
from eids._pattern import Compiler, Definitions, RuleFile, Term, parse_definition, parse_rules
from eids._pattern import terms as ops
from eids._syntax import SELECTORS, UNWRAPPED, decode_text, quoted
from eids._tree import Tree, parse_tree, write

from .fonts import font_in, font_names
from .host import Asking, Kind
from .job import Job
from .sets import sets_of

if TYPE_CHECKING:
    from eids import _lookup, _notation
    from eids._sight import Seen
else:
    _lookup, _notation = lazy_modules("eids", "._lookup", "._notation")

_PART = lazy_pattern(rf"<([^>]+)>|【([^】]+)】|([^\s,，、][{SELECTORS}]?)")
_LAYOUT = lazy_pattern("[\u2ff0-\u2fff]")
_FOR_A_LOOKUP = lazy_pattern(r"[^\x00-\x1f!&,/=@#|<(\[{.:【\u2ff0-\u2fff\ud800-\udfff]{2,40}")
_UNDECODED = lazy_pattern("[\ud800-\udfff]")
_QUICK_LENGTH = 100
_MICROSECONDS_A_TYPED_CHARACTER = 40  # in a question
_NO_RULES = RuleFile([], {})


class _Rules(NamedTuple):
    parsed: RuleFile
    nbytes: int


class Query(NamedTuple):
    plan: Plan
    text: str | None
    tree: Tree | None
    renderer: Renderer
    seconds: float  # that making it took

    def cooked(self) -> str:
        return write(self.tree, UNWRAPPED) if self.tree else self.text or ""


class Language:
    def __init__(self, job: Job) -> None:
        settings = job.settings
        self.rules: dict[str, Tree] = {}
        self._job = job
        self._narrowing = NO_NARROWING
        if settings.strokes or settings.region:
            self._narrowing = Narrowing(settings.strokes, settings.region)
        self._renderer = Renderer(settings.recipe, settings.is_coloured, settings.region, (), None)
        self._fonts: list[Coverage | None] = []
        self._definitions: Definitions | None = None
        self._seen: Seen | None = None

    def load(self) -> Asking[None]:
        """Read, or read again, the files that patterns refer to."""
        settings = self._job.settings
        if settings.fonts:
            self._fonts = []
            for name in font_names(self._job):
                self._fonts.append((yield from self._font(name)))
        if settings.extended:
            yield from self._load_definitions()
        among = [(yield from sets_of(self._job))] if settings.set else []
        takes_any = settings.by_sight and settings.pattern is None and settings.find is None
        # A rule may say !#1.
        if settings.fonts and (settings.parts is not None or takes_any) and not self.rules:
            among.append(tuple(filter(None, self._fonts)))
        if among:
            self._narrowing = self._narrowing._replace(among=tuple(among))

    def see(self, given: object) -> Asking[None]:
        """Later queries are in order of likeness to this picture or character."""
        from .pictures import seen_in

        self._seen = yield from seen_in(self._job, given)

    def _font(self, name: str) -> Asking[Coverage | None]:
        try:
            return (yield from font_in(self._job, name))
        except FontError as error:
            self._job.host.fail(error)
        return None

    def _load_definitions(self) -> Asking[None]:
        job, settings = self._job, self._job.settings
        aliases = settings.reads_aliases
        rules = _NO_RULES
        if settings.rules is not None and settings.rule_text is not None:
            raise UsageError("give `rules` or `rule_text`, not both")
        if (text := settings.rule_text) is not None:
            rules = yield from job.host.compute(lambda: parse_rules(text, aliases), len(text))
        if (path := settings.rules) is not None:

            def read(data: bytes) -> _Rules:
                try:
                    return _Rules(parse_rules(decode_text(data), aliases), 100 * len(data))
                except Error as error:
                    raise PatternError(f"{path}: {error}") from None

            kind = Kind("rules", aliases)
            rules = (yield from job.open_and_load(kind, path, read, MAX_PATTERN_BYTES)).parsed
        self.rules = rules.rules
        if rules.definitions or settings.define:
            self._definitions = yield from job.host.attempt(self._checked_definitions, rules)

    def _checked_definitions(self, rules: RuleFile) -> Definitions:
        settings, meter = self._job.settings, self._job.host.meter
        meter.expect(sum(map(len, settings.define)) + 50 * len(rules.definitions))
        defined = [_definition(each, settings.reads_aliases) for each in settings.define]
        return Definitions([*rules.definitions, *defined], meter)

    def compiler(self) -> Compiler:
        settings = self._job.settings
        return Compiler(
            self._job.host.meter,
            extended=settings.extended,
            definitions=self._definitions,
            variants=settings.variants,
            dialect=settings.regex,
        )

    def matcher(self, forest: Forest) -> Matcher:
        return Matcher(forest, self._fonts, self._job.host.meter)

    def query(
        self, text: str | None, tree: Tree | None = None, shared: Compiler | None = None
    ) -> Query:
        """Pure. `text` is the pattern or what takes its place; `tree` is one already parsed.

        Queries that share a compiler share their common terms.
        """
        settings = self._job.settings
        began = perf_counter()
        takes_any = self._seen is not None and text is None and tree is None
        if takes_any:
            tree = parse_tree("?")
        if text and settings.find is not None:
            self._job.host.meter.expect(len(text) * _MICROSECONDS_A_TYPED_CHARACTER)
        elif text and len(text) > _QUICK_LENGTH:
            self._job.host.meter.expect(len(text))
        if text and settings.typed is not None and (damage := _UNDECODED.search(text)):
            raise ParseError("this is not UTF-8; convert the text with iconv", damage.start())
        if settings.find is None:
            # The limit on what definitions add is for each pattern.
            compiler = shared if shared and not self._definitions else self.compiler()
            if text is not None and tree is None and settings.parts is None:
                tree = _pattern(text, settings.reads_aliases, settings.extended)
            plan = self._plan(compiler, text, tree)
        else:
            assert text is not None and settings.max_count is not None
            worst_fit = FITS.index(settings.fit)
            typed = _notation.Typed(text)
            meaning = typed.settled or typed.understand
            most, takes_all = settings.max_count, self._seen is not None
            plan = _lookup.Finder(meaning, most, worst_fit, self._narrowing, self._fonts, takes_all)
        if self._seen:
            from eids._sight import BySight

            assert settings.max_count is not None
            takes_all = takes_any and self._narrowing is NO_NARROWING
            plan = BySight(self._seen, settings.max_count, plan, takes_all)
        renderer = self._renderer
        if self.rules or settings.format is not None:
            template = (
                None
                if settings.format is None
                else Template(settings.format, self._variables(tree))
            )
            renderer = Renderer(
                settings.recipe, settings.is_coloured, settings.region, plan.rule_names, template
            )
        return Query(plan, text, tree, renderer, perf_counter() - began)

    def common_query(self) -> Query | None:
        """One that serves for every pattern, if they differ only in their `term`."""
        settings = self._job.settings
        if settings.typed is not None or settings.format is not None or settings.extended:
            return None
        return Query(self._plan(self.compiler(), None, None), None, None, self._renderer, 0)

    def term(self, text: str, compiler: Compiler) -> Term:
        if len(text) > _QUICK_LENGTH:
            self._job.host.meter.expect(len(text))
        return compiler.compile(_pattern(text, self._job.settings.reads_aliases, False))

    def _plan(self, compiler: Compiler, text: str | None, tree: Tree | None) -> Plan:
        settings = self._job.settings
        terms: list[Term] = []
        if tree is not None:
            terms = [compiler.compile(tree)]
        elif text is not None:
            terms = [compiler.parts(_split_parts(text))]
        if not self.rules:
            return Plan(terms, self._fonts, self._narrowing, settings.shows_notices)
        rules = [_compile_rule(compiler, *rule) for rule in self.rules.items()]
        terms = [compiler.make(ops.AND, None, (*terms, r)) if terms else r for r in rules]
        return Plan(
            terms, self._fonts, self._narrowing, False, list(self.rules), settings.first_rule
        )

    def _variables(self, pattern: Tree | None) -> set[str]:
        definitions = self._definitions or Definitions([])
        trees = [*self.rules.values(), *([pattern] if pattern else [])]
        return {name for tree in trees for name in definitions.variables_in(tree)}


def _pattern(text: str, aliases: bool, extended: bool) -> Tree:
    try:
        return parse_tree(text, aliases, extended)
    except ParseError as error:
        if not _FOR_A_LOOKUP.fullmatch(text):
            raise
        hint = f"to look up a character, use: idsc --find {quoted(text)}"
        raise ParseError(f"{error}; {hint}", error.position, error.line) from None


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
        raise LimitError(f"there are more parts than the limit of {MAX_PARTS}")
    if layout := _LAYOUT.search(text):
        cause = f"{layout[0]} is a layout, not a part; leave out --parts to use a pattern"
        raise ParseError(cause, layout.start())
    parts = ["".join(found) for found in _PART.findall(text)]
    if not parts:
        raise ParseError("the list of parts is empty")
    if len(parts) > MAX_PARTS:
        raise LimitError(f"there are more parts than the limit of {MAX_PARTS}")
    return parts
