"""Certificates as JSON: {"format": 1, "results": [...]}.

A dataclass is an object with its fields, and with its `kind` where several could stand. A term or a
relation is its text. Fields at their defaults are left out.
"""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, dataclass, fields, is_dataclass
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeAlias, get_args, get_origin, get_type_hints

from isocline.verify.checker import Certificate, Verdict, check
from isocline.verify.refusal import Malformed, Refused, require
from isocline.verify.relations import Relation
from isocline.verify.statements import Statement
from isocline.verify.terms import Term
from isocline.verify.text import NAME, read_relation, read_term, show

FORMAT = 1
_KEYS = ("label", "verdict", "equations", "statement", "certificate")
_SUPPORTS = {
    "proved": {Verdict.PROVED},
    "correct": {Verdict.PROVED},
    "refuted": {Verdict.REFUTED, Verdict.VACUOUS},
    "wrong": {Verdict.REFUTED, Verdict.VACUOUS},
}


@dataclass(frozen=True)
class Result:
    label: str
    verdict: str
    statement: Statement
    certificate: Certificate

    def confirm(self) -> Verdict:
        """Raises Refused unless the certificate shows just the verdict that is stated."""
        try:
            shown = check(self.statement, self.certificate)
        except RecursionError:
            raise Refused("a formula nests too deeply") from None
        require(shown in _SUPPORTS[self.verdict], f"the certificate says {shown}")
        return shown


# The two untyped edges: what `json` gives, and the annotations that `typing` finds at run time.
_Json: TypeAlias = Any
_Hint: TypeAlias = Any
_hints: Callable[[type], dict[str, _Hint]] = cache(get_type_hints)


def _encode(item: object, hint: _Hint) -> _Json:
    if isinstance(item, Term | Relation):
        return show(item)
    if is_dataclass(item):
        data = {}
        if hint is not type(item):
            data["kind"] = type(item).__name__
        for field in fields(item):
            value = getattr(item, field.name)
            is_empty = field.default_factory is not MISSING and not value
            if not is_empty and value != field.default:
                data[field.name] = _encode(value, _hints(type(item))[field.name])
        return data
    if isinstance(item, Mapping):
        return {key: _encode(value, Term) for key, value in item.items()}
    if isinstance(item, tuple):
        inner = None
        if get_origin(hint) is tuple:
            inner = get_args(hint)[0]
        return [_encode(part, inner) for part in item]
    return item


def _expect(data: object, kind: type, where: str) -> None:
    if type(data) is not kind:
        words = {dict: "an object", list: "a list", str: "text", int: "a whole number"}
        raise Malformed(f"{where} is not {words.get(kind, 'true or false')}")


def _decode(data: _Json, hint: _Hint, where: str) -> Any:
    """A value of the type `hint`."""
    origin, options = get_origin(hint), get_args(hint)
    if origin is UnionType:
        return _decode_union(data, options, where)
    if origin is tuple:
        _expect(data, list, where)
        return tuple(_decode(part, options[0], where) for part in data)
    if origin is Mapping:
        _expect(data, dict, where)
        return {_decode(k, str, where): _decode(v, options[1], where) for k, v in data.items()}
    if hint is Term:
        _expect(data, str, where)
        return read_term(data)
    if hint is Relation:
        _expect(data, str, where)
        return read_relation(data)
    if is_dataclass(hint):
        return _decode_fields(data, hint, where)
    return _decode_scalar(data, hint, where)


def _decode_union(data: _Json, options: tuple[_Hint, ...], where: str) -> object:
    if NoneType in options:
        if data is None:
            return None
        return _decode(data, options[0], where)
    _expect(data, dict, where)
    for option in options:
        if data.get("kind") == option.__name__:
            return _decode({k: v for k, v in data.items() if k != "kind"}, option, where)
    raise Malformed(f"{where} is of no known kind")


def _decode_scalar(data: _Json, hint: type, where: str) -> object:
    if issubclass(hint, Enum):
        if data not in [member.value for member in hint]:
            raise Malformed(f"{where} is not one of {', '.join(m.value for m in hint)}")
        return hint(data)
    _expect(data, hint, where)
    if hint is str and not NAME.fullmatch(data):
        raise Malformed(f"{where} holds {data[:40]!a}, which is not a name")
    return data


def _decode_fields(data: _Json, kind: _Hint, where: str) -> object:
    _expect(data, dict, where)
    for key in data.keys() - _hints(kind).keys():
        raise Malformed(f"{where} has the unknown key {key[:40]!a}")
    for field in fields(kind):
        if field.name not in data and field.default is field.default_factory is MISSING:
            raise Malformed(f"{where} lacks {field.name}")
    return kind(**{key: _decode(value, _hints(kind)[key], key) for key, value in data.items()})


def dumps(results: Iterable[Result]) -> str:
    """One result to a line."""
    lines = []
    for result in results:
        statement = _encode(result.statement, Statement)
        entry = {
            "label": result.label,
            "verdict": result.verdict,
            "equations": statement.pop("equations"),
            "statement": statement,
            "certificate": _encode(result.certificate, Certificate),
        }
        lines.append(json.dumps(entry, ensure_ascii=False))
    return f'{{"format": {FORMAT}, "results": [\n' + ",\n".join(lines) + "\n]}\n"


def _unique_keys(pairs: list[tuple[str, _Json]]) -> dict[str, _Json]:
    if len(dict(pairs)) < len(pairs):
        raise Malformed("an object has a key twice")
    return dict(pairs)


def _result(entry: _Json) -> Result:
    _expect(entry, dict, "it")
    for key in _KEYS:
        if key not in entry:
            raise Malformed(f"it lacks {key}")
    if len(entry) > len(_KEYS):
        raise Malformed(f"it has a key other than {', '.join(_KEYS)}")
    _expect(entry["label"], str, "label")
    _expect(entry["statement"], dict, "statement")
    if entry["verdict"] not in list(_SUPPORTS):
        raise Malformed(f"its verdict is not one of {', '.join(_SUPPORTS)}")
    if "equations" in entry["statement"]:
        raise Malformed("it has two sets of equations")
    whole = {**entry["statement"], "equations": entry["equations"]}
    statement = _decode(whole, Statement, "statement")
    certificate = _decode(entry["certificate"], Certificate, "certificate")
    return Result(entry["label"], entry["verdict"], statement, certificate)


def loads(text: str) -> list[Result]:
    """Raises Malformed, or json.JSONDecodeError."""
    data = json.loads(text, object_pairs_hook=_unique_keys)
    _expect(data, dict, "the file")
    if type(data.get("format")) is not int or data["format"] != FORMAT:
        raise Malformed(f"the file is not of format {FORMAT}")
    _expect(data.get("results"), list, "results")
    results = []
    for place, entry in enumerate(data["results"], 1):
        try:
            results.append(_result(entry))
        except (Malformed, Refused) as error:
            raise Malformed(f"in result {place}, {error}") from None
    return results
