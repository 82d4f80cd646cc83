"""LaTeX without macros -> the same with one spelling for each bracket, star and raised zero.

What only shapes the page is dropped. The gaps of `layout` pass through.
"""

import re

from isocline.read.formula.tex import END, GROUP, NAME

_ANNOTATION = re.compile(rf"\\(?:label|tag\*?|[hv]?phantom|color)\s*{GROUP}")
_EMPTY_DELIMITER = re.compile(r"\\(?:left|right)\s*\.")
_SIZE = re.compile(rf"\\(?:left|right|[bB]igg?[lrm]?|rm){END}")
_STYLE = re.compile(rf"\\(?:nonumber|notag|displaystyle|textstyle|allowbreak){END}")
_SPACE_IN_THOUSANDS = re.compile(r"(?<=\d)\\,(?=\d{3}(?!\d))")
_THIN_SPACE_OR_MATH_SHIFT = re.compile(r"\\[,!\s()\[\]]|\$")

_BAR = re.compile(rf"\\(?:[lr]?vert){END}")
_LEFT_BRACE = re.compile(r"\\(?:\{|lbrace)")
_RIGHT_BRACE = re.compile(r"\\(?:\}|rbrace)")
_STRUCK_EQUALS = re.compile(r"\\not\s*=|=\u0338")
_LEFT_BRACKET = re.compile(r"\\lbrack")
_RIGHT_BRACKET = re.compile(r"\\rbrack")
_LEFT_ANGLE = re.compile(r"\\langle|⟨")
_RIGHT_ANGLE = re.compile(r"\\rangle|⟩")

_STAR = r"(?:\*|\\ast|\\star)"
_TWO_STARS = re.compile(rf"\^\s*\{{(?:\s*{_STAR}){{2}}")
_BARE_STAR = re.compile(rf"\^\s*{_STAR}")
_BRACED_STAR = re.compile(rf"\^\s*\{{\s*{_STAR}\s*\}}")
_STAR_WITH_POWER = re.compile(
    rf"""
    \^ \s* \{{ \s* {_STAR} \s* \^?
    ( (?: [^{{}}] | {GROUP} )* )    # the exponent, which shares the star's braces
    \}}
    """,
    re.VERBOSE,
)

_CIRCLE = rf"(?:\\circ{END}|\{{\s*\\circ\s*\}})"
_ZERO = rf"""
    (?: {_CIRCLE}
      | o (?!\w)                          # the letter
      | \{{ \s* [0o] \s* \}}
      | \{{ \s* \( \s* 0 \s* \) \s* \}}
      | \( \s* 0 \s* \)
      | \s 0 (?![\d.])                    # not the start of a decimal
    )
"""
_DEGREES = re.compile(rf"((?<![\w.{{])[\d.]+)\s*\^\s*{_CIRCLE}")
_ZERO_BEFORE_DIGIT = re.compile(rf"\^ \s* {_ZERO} (?=[\d.])", re.VERBOSE)
_RAISED_ZERO = re.compile(rf"\^ \s* {_ZERO} | (?<=[^\d.]) °", re.VERBOSE)

_SCRIPT = rf"(?:{GROUP}|\\[a-zA-Z]+|[^\W_])"
_SUPERSCRIPT_THEN_SUBSCRIPT = re.compile(
    rf"""
    ( \^ (?: \* (?:\^\*)? (?:\^{_SCRIPT})?    # one star or two, perhaps with a power
           | {_SCRIPT} ) )
    ( _ {_SCRIPT} )
    """,
    re.VERBOSE,
)
_BRACKETED_NAME = re.compile(
    rf"""
    [({{] \s* ( {NAME} (?:_{_SCRIPT})? ) \s* [)}}]
    (?= _ | \^[*0] )    # a subscript or a mark, which belongs to the name
    """,
    re.VERBOSE,
)

# In this order: each rewrite counts on those above it.
_REWRITES = (
    (_ANNOTATION, " "),
    (_EMPTY_DELIMITER, " "),
    (_SIZE, " "),
    (_STYLE, " "),
    (_SPACE_IN_THOUSANDS, ""),
    (_THIN_SPACE_OR_MATH_SHIFT, " "),
    (_BAR, "|"),
    (_LEFT_BRACE, "{"),
    (_RIGHT_BRACE, "}"),
    (_STRUCK_EQUALS, "!="),
    (_LEFT_BRACKET, "["),
    (_RIGHT_BRACKET, "]"),
    (_LEFT_ANGLE, "("),
    (_RIGHT_ANGLE, ")"),
    (_TWO_STARS, "^*^{*"),  # the endemic I^{**} is I^*^{*}, which the rules below finish
    (_BARE_STAR, "^*"),
    (_BRACED_STAR, "^*"),
    (_STAR_WITH_POWER, r"^*^{\1}"),  # x^{*2} is x^*^{2}
    (_DEGREES, r"\1°"),  # 30^\circ is no 30^0; it is refused later
    (_ZERO_BEFORE_DIGIT, "^0 "),  # x^{0}2 is no x^02
    (_RAISED_ZERO, "^0"),
    (_SUPERSCRIPT_THEN_SUBSCRIPT, r"\2\1"),  # x^*_1 is x_1^*
    (_BRACKETED_NAME, r" \1"),  # (E_1)_4 is one name
)
_SPACES = re.compile(r"[ \t]{2,}")
# The look behind keeps the search linear on a long run of commas.
_CLOSING_PUNCTUATION = re.compile(r"(?<![\s.,;])[\s.,;]+$")


def without_typography(text: str) -> str:
    for pattern, replacement in _REWRITES:
        # A rewrite may leave a run of spaces, on which the next one's \s* would be slow.
        text = _SPACES.sub(" ", text)
        text = pattern.sub(replacement, text)
    return text


def without_closing_punctuation(text: str) -> str:
    return _CLOSING_PUNCTUATION.sub("", text)
