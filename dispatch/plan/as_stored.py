"""Reading a piece of the plan that a record has kept.

It passed the checks of its day. Today's may be tighter, so only its types are read.
"""

from functools import cache, reduce
from operator import or_
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel, TypeAdapter, WrapValidator


def as_stored(section: type[BaseModel]) -> WrapValidator:
    def read(given: Any, _: object) -> BaseModel:
        if isinstance(given, section):
            return given
        if not isinstance(given, dict):
            raise ValueError("not a mapping")
        values = {
            name: reader.validate_python(given.get(name))
            for name, reader in _readers(section).items()
            if name in given or section.model_fields[name].is_required()
        }
        return section.model_construct(**values)

    return WrapValidator(read)


@cache
def _readers(section: type[BaseModel]) -> dict[str, TypeAdapter[Any]]:
    return {name: TypeAdapter(_bare(one.annotation)) for name, one in section.model_fields.items()}


def _bare(hint: Any) -> Any:
    origin, parts = get_origin(hint), get_args(hint)
    if origin is Annotated:
        return _bare(parts[0])
    if origin in (Union, UnionType):
        return reduce(or_, map(_bare, parts))
    if origin:
        return origin[tuple(map(_bare, parts))]
    if isinstance(hint, type) and issubclass(hint, BaseModel):
        return Annotated[hint, as_stored(hint)]
    return hint
