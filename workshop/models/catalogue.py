"""What the workshop works from, and an administrator may edit: module types, layouts, codes and limits."""

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from simcore.base.messages import msg
from simcore.engine.nimh import layouts
from simcore.engine.nimh.bench_limits import BenchLimits
from simcore.engine.nimh.code_table import CODES, KIND_NAMES, CodeRule, Kind
from simcore.engine.nimh.grading import Thresholds
from simcore.locales import currency_choices
from simcore.records import Record


def kind_choices() -> list[tuple[str, str]]:
    return [(kind.value, str(name)) for kind, name in KIND_NAMES.items() if kind is not Kind.UNKNOWN]


class ModuleType(Record):
    key = models.SlugField(_("key"), unique=True, help_text=_("A short name for programs, such as 6-cell."))
    name = models.CharField(_("name"), max_length=100, unique=True)
    cells = models.PositiveSmallIntegerField(_("cells"), validators=[MinValueValidator(1), MaxValueValidator(48)])
    nominal_ah = models.FloatField(
        _("nominal capacity (Ah)"), default=6.5, validators=[MinValueValidator(0.1), MaxValueValidator(500)]
    )

    class Meta:
        ordering = ["cells", "name"]
        verbose_name = _("module type")
        verbose_name_plural = _("module types")

    def __str__(self) -> str:
        return self.name

    @property
    def plain(self) -> layouts.ModuleType:
        return layouts.ModuleType(self.key, self.name, self.cells, self.nominal_ah)


class Layout(Record):
    key = models.SlugField(_("key"), unique=True, help_text=_("A short name for programs, such as prius-gen3."))
    name = models.CharField(_("cars"), max_length=100, unique=True)
    module_type = models.ForeignKey(ModuleType, models.PROTECT, related_name="layouts", verbose_name=_("module type"))
    blocks = models.JSONField(_("modules in each block"))
    note = models.CharField(_("note"), max_length=300, blank=True)

    class Meta:
        ordering = ["name"]
        verbose_name = _("layout")
        verbose_name_plural = _("layouts")

    def __str__(self) -> str:
        return self.name

    @property
    def plain(self) -> layouts.Layout:
        return layouts.Layout(self.key, self.name, self.module_type.plain, tuple(self.blocks), self.note)


class FaultCode(Record):
    name = models.CharField(
        _("code"),
        max_length=7,
        unique=True,
        validators=[RegexValidator(r"^[PBCU][0-3][0-9A-F]{3}([0-9A-F]{2})?\Z", _("Write it like P0A80 or P1AD01B."))],
    )
    kind = models.CharField(_("class"), max_length=20, choices=kind_choices)
    blocks = models.JSONField(_("blocks that it names"), default=list, blank=True)
    meaning = models.CharField(_("meaning"), max_length=300)

    class Meta:
        ordering = ["name"]
        verbose_name = _("fault code")
        verbose_name_plural = _("fault codes")

    def __str__(self) -> str:
        return self.name

    @property
    def rule(self) -> CodeRule:
        """A meaning left as it was built in stays translatable."""
        built_in = CODES[self.name].meaning if self.name in CODES else None
        kept = built_in and built_in.template.format(**built_in.values) == self.meaning
        meaning = built_in if built_in and kept else msg("{text}", text=self.meaning)
        return CodeRule(Kind(self.kind), meaning, tuple(self.blocks))

    @classmethod
    def table(cls) -> dict[str, CodeRule]:
        return {code.name: code.rule for code in cls.objects.all()}


class Rules(models.Model):
    """The workshop's own settings, in a single row."""

    workshop_name = models.CharField(
        _("workshop’s name"), max_length=100, blank=True, help_text=_("For printed sheets.")
    )
    currency = models.CharField(_("currency"), max_length=3, choices=currency_choices, default="BRL")
    stale_after_days = models.PositiveSmallIntegerField(
        _("a test is stale after (days)"),
        default=90,
        validators=[MinValueValidator(1), MaxValueValidator(3650)],
        help_text=_("A new repair asks for older tests again, and stock with one is marked."),
    )
    threshold_values = models.JSONField(default=dict)
    bench_limit_values = models.JSONField(default=dict)

    class Meta:
        constraints = [models.CheckConstraint(name="rules_are_one_row", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return self.workshop_name

    @classmethod
    def current(cls) -> "Rules":
        return cls.objects.first() or cls(pk=1)

    @property
    def thresholds(self) -> Thresholds:
        return Thresholds.parse(self.threshold_values)

    @property
    def bench_limits(self) -> BenchLimits:
        return BenchLimits.parse(self.bench_limit_values)
