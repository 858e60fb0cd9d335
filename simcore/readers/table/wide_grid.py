"""Records of time, tag and value as a grid with a column for each tag."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from simcore.readers.table.grid import LINE, Row
from simcore.readers.table.layout import Layout

SECONDS = "seconds"
VALUE = "value"
_TURN = "turn"  # tells apart one tag's records with the same time
_MOMENT = [SECONDS, _TURN]
_SAMPLE_RECORDS = 50


@dataclass(frozen=True, eq=False)
class Tag:
    title: str
    unit: str
    records: pl.DataFrame  # in the file's order: LINE, SECONDS, VALUE, and the time columns named by their index


@dataclass(frozen=True, eq=False)
class WideGrid:
    """A row is a moment at which one of the tags loaded was logged. The others hold their last value."""

    time_headings: Sequence[tuple[str, str]]  # title and unit
    tags: Sequence[Tag]
    delimiter: str | None

    @property
    def layout(self) -> Layout:
        titles, units = zip(*self.time_headings, *((tag.title, tag.unit) for tag in self.tags), strict=True)
        return Layout(Row(0, titles), Row(0, units), 1, len(titles), len(self.sample))

    @cached_property
    def sample(self) -> list[Row]:
        """The first moments, and the first of each tag that starts later."""
        records = [_in_turn(tag.records.head(_SAMPLE_RECORDS)) for tag in self.tags]
        moments = self._moments(records)
        starts = pl.Series([tag[SECONDS][0] for tag in records]).implode()
        moments = moments.filter((pl.int_range(pl.len()) < _SAMPLE_RECORDS) | pl.col(SECONDS).is_in(starts))
        moments = moments.with_columns(_held(moments, tag).alias(f"tag {at}") for at, tag in enumerate(records))
        cells = moments.select(LINE, pl.exclude(LINE, *_MOMENT).cast(pl.String).fill_null(""))
        return [Row(line, tuple(rest)) for line, *rest in cells.iter_rows()]

    def load(self, indices: Sequence[int], first_line: int, width: int) -> pl.DataFrame:
        first_tag = len(self.time_headings)
        tags = {index: self.tags[index - first_tag] for index in indices if index >= first_tag}
        records = {index: _in_turn(tag.records) for index, tag in tags.items()}
        # A state such as “Loaded” comes along with the measurements, and adds no rows of its own.
        measured = [tag for tag in records.values() if _is_number(tag[VALUE].drop_nulls().head(_SAMPLE_RECORDS)).any()]
        moments = self._moments(measured or list(records.values()) or [_in_turn(self.tags[0].records)])
        frame = moments.with_columns(_held(moments, tag).alias(str(index)) for index, tag in records.items())
        # Where a tag's time goes both ways, the kind must see that, and ask.
        if any(_out_of_order(tag.records[SECONDS]) for tag in tags.values()):
            frame = frame.sort(LINE)
        return frame.select(LINE, *map(str, indices))

    def _moments(self, records: Sequence[pl.DataFrame]) -> pl.DataFrame:
        """In order of time. Each has the line of a value that is no number, if any, as that is the one to look up."""
        merged = pl.concat([tag.with_columns(_is_number(tag[VALUE])) for tag in records]).sort(*_MOMENT, VALUE, LINE)
        times = map(str, range(len(self.time_headings)))
        return merged.unique(_MOMENT, keep="first", maintain_order=True).select(LINE, *_MOMENT, *times)


def _in_turn(records: pl.DataFrame) -> pl.DataFrame:
    position = pl.int_range(pl.len())
    first_with_time = pl.when(pl.col(SECONDS).ne_missing(pl.col(SECONDS).shift())).then(position).forward_fill()
    return records.sort(SECONDS, maintain_order=True).with_columns((position - first_with_time).alias(_TURN))


def _held(moments: pl.DataFrame, records: pl.DataFrame) -> pl.Series:
    """A tag's latest record at each moment. A missing value holds too, so that nothing stale stands in for it."""
    before = records[SECONDS].search_sorted(moments[SECONDS], "left")
    through = records[SECONDS].search_sorted(moments[SECONDS], "right")
    at = pl.select(pl.min_horizontal(before.cast(pl.Int64) + moments[_TURN], through.cast(pl.Int64) - 1)).to_series()
    return records[VALUE].gather(at.replace(-1, None))


def _is_number(values: pl.Series) -> pl.Series:
    return values.cast(pl.String).str.contains(r"^\W*\d").fill_null(False)


def _out_of_order(seconds: pl.Series) -> bool:
    return not (seconds.is_sorted() or seconds.is_sorted(descending=True))
