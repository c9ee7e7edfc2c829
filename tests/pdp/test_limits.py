"""Past a limit the refusal is clear, and it comes within a cap on memory and processor time."""

import resource
import subprocess
import sys

import pytest
import xacml_text as x
from xacml.language import limits
from xacml.language.identifiers import MULTIPLE_SELECTORS, RESOURCE

DRIVER = """
import sys
from xacml.language import PolicyError, Response
from xacml.pdp import PDP
try:
    pdp = PDP.load(sys.argv[1], root="root")
except PolicyError as error:
    print("refused:", str(error)[-500:])
else:
    response = Response.from_xml(pdp.decide_xml(open(sys.argv[2], "rb").read()))
    print(response.decision, response.status.message)
"""


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


def when(expression, *definitions):
    """Denies if the expression is true. Under this algorithm, a limit that merely failed the rule would permit."""
    return [x.policy(*definitions, x.rule("Deny", when=expression), id="root", by="permit-unless-deny")]


def nested(depth, function="not", innermost=x.FALSE):
    return innermost if depth == 0 else x.call(function, nested(depth - 1, function, innermost))


def doubling(function, first, steps=40):
    twice = [x.variable(f"v{n + 1}", x.call(function, *[x.variable(f"v{n}")] * 2)) for n in range(steps)]
    return [x.variable("v0", first), *twice]


def chain(length, fan=1, last=None):
    names = ["root", *(f"s{n}" for n in range(length))]
    sets = [x.policy_set(*[x.reference(names[n + 1], True)] * fan, id=names[n]) for n in range(length)]
    return [*sets, x.policy_set(last or x.policy(x.rule()), id=names[-1])]


def with_values(count, text="v{}", datatype="string"):
    return x.request(
        x.category("subject", x.attribute("a", *(x.value(text.format(n), datatype) for n in range(count))))
    )


ONE, BAG, TOP = with_values(1), x.bag("subject.a"), x.variable("v40")
PATH = x.element("AttributeValue", "//b", DataType=x.type_id("xpathExpression"), XPathCategory=RESOURCE)
CASES = {
    "request size": lambda: (when(x.FALSE), with_values(1, "v" * limits.REQUEST_BYTES), "larger than 4194304 bytes"),
    "values": lambda: (
        when(x.FALSE),
        with_values(limits.REQUEST_VALUES + 1, "", "t"),
        "more than 50000 values",
    ),
    "digits": lambda: (when(x.FALSE), with_values(1, "9" * 3_000_000, "integer"), "1000 digits"),
    "request depth": lambda: (
        when(x.FALSE),
        x.request(x.category("resource", "<Content>" + "<a>" * 100_000 + "</a>" * 100_000 + "</Content>")),
        "nested more than 256 deep",
    ),
    "XML attributes": lambda: (
        when(x.FALSE),
        ONE.replace("<Request", "<Request" + "".join(f" a{n}=''" for n in range(300_000))),
        "more than 256 XML attributes",
    ),
    "a long namespace in many names": lambda: (
        when(x.FALSE),
        x.request(x.category("resource", f"<Content xmlns:n='{'n' * 10**6}'>{'<n:b/>' * 400_000}</Content>")),
        "longer than 1024 bytes",
    ),
    "many namespaces at many paths": lambda: (
        when(x.FALSE),
        x.request(
            x.category("subject", x.attribute("a", *[PATH] * 20_000), **{f"xmlns:n{n}": "u" * 1000 for n in range(250)})
        ),
        "more than 50000 values",
    ),
    "decisions": lambda: (
        when(x.FALSE),
        x.request(*(x.category(f"c{n // 2}") for n in range(200))),
        "more than 1000 decisions",
    ),
    "attributes returned many times": lambda: (
        when(x.FALSE),
        x.request(
            x.category("subject", x.attribute("a", x.value("v" * 3_000_000), returned=True)), *[x.category("c")] * 999
        ),
        "units of work",
    ),
    "one large bag in many decisions": lambda: (
        [
            x.policy(
                *(x.rule("Deny", x.match("subject.a", f"zz{n}", by="string-less-than")) for n in range(200)), id="root"
            )
        ],
        with_values(40_000).replace("</Request>", x.category("c") * 999 + "</Request>"),
        "units of work",
    ),
    "many attributes for each selected node": lambda: (
        when(x.FALSE),
        x.request(
            x.category(
                "resource",
                f"<Content><a xmlns=''>{'<b/>' * 1000}</a></Content>",
                x.attribute(MULTIPLE_SELECTORS[0], PATH),
                *(x.attribute(n, x.value("", "t")) for n in range(35_000)),
            )
        ),
        "units of work",
    ),
    "expression depth": lambda: (when(nested(101)), ONE, "nested more than 100 deep"),
    "deepest expression in the deepest policy": lambda: (
        chain(62, last=x.policy(x.rule(when=nested(97, "and", x.FAILS)))),
        ONE,
        "Indeterminate integer-divide",
    ),
    "variable depth": lambda: (when(x.variable("v5000"), *doubling("and", x.TRUE, 5000)[::-1]), ONE, "100 deep"),
    "variable fan-out": lambda: (when(TOP, *doubling("and", x.TRUE)), ONE, "Deny"),
    "failing variable fan-out": lambda: (when(TOP, *doubling("and", x.FAILS)), ONE, "Permit"),
    "doubling string": lambda: (
        when(x.call("string-equal", TOP, TOP), *doubling("string-concatenate", x.value("ab"))),
        ONE,
        "Indeterminate",
    ),
    "squaring integer": lambda: (
        when(x.call("integer-equal", TOP, TOP), *doubling("integer-multiply", x.value(10))),
        ONE,
        "1000 digits",
    ),
    "reference depth": lambda: (chain(2000), ONE, "nested more than 64 deep"),
    "reference fan-out": lambda: (chain(40, fan=10), ONE, "Permit"),
    "obligation fan-out": lambda: (
        chain(40, fan=10, last=x.policy(x.rule(notices=[x.obligation("o")]))),
        ONE,
        "more than 10000 obligations",
    ),
    "higher-order work": lambda: (
        when(x.call("all-of-all", x.function("string-less-than"), BAG, BAG)),
        with_values(40_000),
        "units of work",
    ),
    "backtracking pattern": lambda: (
        when(x.call("string-regexp-match", x.value("^(v+)+!$"), x.one("subject.a"))),
        with_values(1, "v" * 100_000),
        "Permit",
    ),
    "errors": lambda: ([x.policy(*[x.rule("Allow")] * 100_000, id="root")], ONE, "reading stops after 1000 errors"),
}


@pytest.mark.parametrize("name", CASES)
def test_under_a_cap(name, tmp_path):
    policies, request, expected = CASES[name]()
    for number, text in enumerate(policies):
        (tmp_path / f"{number:05}.xml").write_text(text)
    (tmp_path / "request").write_text(request)
    command = [sys.executable, "-c", DRIVER, tmp_path, tmp_path / "request"]
    run = subprocess.run(command, capture_output=True, text=True, preexec_fn=capped, timeout=120, check=False)
    assert run.returncode == 0, run.stderr[-2000:]
    assert expected in run.stdout
