"""The specification's example does what its text says."""

import re

from lxml import etree
from sessions import Office
from xacml.profile import schema_path


def test_the_example_is_valid_and_charges_at_the_start_and_each_minute():
    [example] = re.findall(r"```xml\n(.*?)```", schema_path().with_name("specification.md").read_text("utf-8"), re.S)
    etree.XMLSchema(file=str(schema_path())).assertValid(etree.fromstring(example))
    with Office(example) as office:
        session = office.open()
        assert office.values("credit") == [2]
        office.wait(seconds=179)
        assert (office.values("credit"), office.state(session)) == ([0], "active")
        office.wait(seconds=1)
        assert (office.values("credit"), office.state(session)) == ([-1], "revoked")
