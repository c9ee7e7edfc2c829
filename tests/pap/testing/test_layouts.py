import pytest
from case_texts import ALICE_ONLY, INVALID, NOBODY, answer, answer_in_json, asking, asking_in_json
from xacml.language.identifiers import ROLE, SUBJECT, XSD
from xacml_text import match, policy, policy_set, reference, rule

CASE = {"request.xml": asking("alice"), "response.xml": answer("Permit")}
OASIS = {"ARequest.xml": asking("alice"), "AResponse.xml": answer("Permit")}


def under(folder, files):
    return {f"{folder}/{name}": content for name, content in files.items()}


def passes(done, count=1):
    assert (done.exit_code, done.output) == (0, f"{count} passed, 0 failed\n")


@pytest.mark.parametrize("place", ["a/b/policy.xml", "a/b/policies/deep/p.xacml", "a/policy.xml", "a/policies/p.xml"])
@pytest.mark.parametrize("path", [".", "a/b", "a/b/request.xml"])
def test_a_folder_takes_the_nearest_policies(run, place, path):
    passes(run({"far.xml": NOBODY, place: ALICE_ONLY} | under("a/b", CASE), path))


def test_policies_are_found_above_the_working_folder_but_not_above_the_repository(run, monkeypatch):
    passes(run({"policy.xml": ALICE_ONLY} | under("a/b", CASE)))
    monkeypatch.chdir("a/b")
    passes(run({}))
    done = run({"a/.git": ""})
    assert (done.exit_code, "there are no policies to test" in done.stderr) == (2, True)


def test_a_policy_may_be_named_like_a_request(run):
    passes(run({"policies/leave-request.xml": ALICE_ONLY} | CASE))


def test_other_xml_is_not_a_policy(run):
    others = {"pom.xml": "<project/>", "example.xml": asking("bob")}
    passes(run({"policy.xml": ALICE_ONLY} | under("a", CASE | others)))


@pytest.mark.parametrize("broken", ["<Policy", ALICE_ONLY.replace("Policy ", "Polcy ").replace("Policy>", "Polcy>")])
def test_a_broken_policy_does_not_yield_to_the_one_above(run, broken):
    done = run({"policy.xml": ALICE_ONLY, "a/policy.xml": broken} | under("a", CASE))
    assert (done.exit_code, "load: a/policy.xml:1:" in done.stdout) == (1, True)


@pytest.mark.parametrize(("decision", "status"), [("Permit", 0), ("Deny", 1)])
@pytest.mark.parametrize("request_file", ["request.xml", "Request.json", "alice-request.json"])
@pytest.mark.parametrize("in_json", [False, True])
def test_a_request_and_its_response_may_each_be_in_either_format(run, request_file, in_json, decision, status):
    name = request_file.partition(".")[0].replace("quest", "sponse")
    files = {request_file: (asking if request_file.endswith("xml") else asking_in_json)("alice")}
    files |= {f"{name}.json": answer_in_json(decision)} if in_json else {f"{name}.xml": answer(decision)}
    assert run({"policy.xml": ALICE_ONLY} | files).exit_code == status


def test_two_requests_are_two_cases(run):
    in_json = {"request.json": asking_in_json("bob"), "response.json": answer_in_json("Deny")}
    passes(run({"policy.xml": ALICE_ONLY} | CASE | in_json), 2)


def test_a_second_response_is_checked_too(run):
    done = run({"policy.xml": ALICE_ONLY, "response.json": answer_in_json("Deny")} | CASE)
    assert (done.exit_code, "response.json: expected Deny, got Permit" in done.stdout) == (1, True)


@pytest.mark.parametrize("orphan", ["b/request.xml", "b/response.json", "BRequest.xml", "BResponse.xml"])
def test_half_a_case_is_an_error(run, orphan):
    done = run({"policy.xml": ALICE_ONLY, orphan: ""} | under("a", CASE))
    assert (done.exit_code, done.stdout) == (2, "")
    assert done.stderr.startswith(f"{orphan}: this ")


def test_a_case_runs_once_however_it_is_reached(run, tmp_path):
    (tmp_path / "loop").symlink_to(tmp_path)
    passes(run({"policy.xml": ALICE_ONLY} | under("a", CASE) | under(".hidden", CASE), ".", "a", "a/response.xml"))


def test_authzforce_keeps_referenced_policies_apart(run):
    referenced = {"refPolicies/used.xml": ALICE_ONLY, "refPolicies/unused.xml": NOBODY}
    passes(run({"policy.xml": policy_set(reference("policy"))} | referenced | CASE))


def test_authzforce_names_its_root_in_pdp_xml(run):
    configuration = (
        '<pdp xmlns="http://authzforce.github.io/core/xmlns/pdp/8"><rootPolicyRef>policy</rootPolicyRef></pdp>'
    )
    passes(run({"pdp.xml": configuration, "policies/a.xml": ALICE_ONLY, "policies/b.xml": NOBODY} | CASE))


def test_oasis_cases_share_a_folder_and_not_their_policies(run):
    other = {"AdPolicy.xml": NOBODY, "AdRequest.xml": asking("alice"), "AdResponse.xml": answer("Deny")}
    passes(run({"APolicy.xml": ALICE_ONLY} | OASIS | other | under("sub", other)), 3)
    passes(run({}, "AdRequest.xml"))


def test_an_oasis_case_does_not_borrow_a_policy(run):
    done = run({"BPolicy.xml": ALICE_ONLY} | OASIS)
    assert (done.exit_code, "add APolicy.xml" in done.stderr) == (2, True)


def test_only_one_of_several_oasis_roots_may_apply(run):
    expected = {"AResponse.xml": answer("Indeterminate", "processing-error")}
    passes(run({"APolicy1.xml": ALICE_ONLY, "APolicy2.xml": NOBODY} | OASIS | expected))


@pytest.mark.parametrize(
    "properties",
    ["xacml.rootPolicies=x.xml", "# Roots\r\nxacml.rootPolicies = one\r\none.file = x.xml\r\n"],
)
def test_repository_properties_name_the_policies(run, properties):
    passes(run({"APolicy.xml": NOBODY, "x.xml": ALICE_ONLY, "ARepository.properties": properties} | OASIS))


@pytest.mark.parametrize(("order", "status"), [(("policy", "invalid"), 0), (("invalid", "policy"), 1)])
def test_an_invalid_referenced_policy_matters_only_if_it_is_reached(run, order, status):
    root = policy_set(*map(reference, order), by="first-applicable")
    files = {"APolicy.xml": root, "APolicyId1.xml": ALICE_ONLY, "APolicyId2.xml": INVALID}
    assert run(files | OASIS).exit_code == status


def test_pip_txt_supplies_what_a_request_lacks(run):
    files = {"APolicy.xml": policy(rule("Permit", match("subject.role", "a|b")))} | OASIS
    assert run(under("sub", files)).exit_code == 1
    passes(run({"PIP.txt": f"{SUBJECT}|{ROLE}|{XSD}string|a|b\r\n"}))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("PIP.txt", "\nrole|doctor", "PIP.txt:2: the line has too few fields"),
        ("PIP.txt", f"{SUBJECT}|age|{XSD}integer|old", "not a valid integer"),
        ("ARepository.properties", "xacml.rootPolicy=APolicy.xml", 'unknown property "xacml.rootPolicy"'),
        ("ARepository.properties", "xacml.referencedPolicies=gone.xml", "gone.xml: there is no such policy"),
    ],
)
def test_a_bad_oasis_setting_is_an_error(run, name, content, message):
    done = run({"APolicy.xml": ALICE_ONLY, name: content} | OASIS)
    assert (done.exit_code, message in done.stderr) == (2, True)


@pytest.mark.parametrize("status", ["syntax-error", "processing-error"])
def test_refusing_a_policy_passes_for_an_error_in_the_oasis_layout_alone(run, status):
    files = {"Policy.xml": INVALID, "Request.xml": asking("alice"), "Response.xml": answer("Indeterminate", status)}
    done = run({f"oasis/A{name}": content for name, content in files.items()})
    assert (done.exit_code, done.stdout) == (0, "1 passed by refusing an invalid policy at load\n1 passed, 0 failed\n")
    assert run(under("folder", files), "folder").exit_code == 1


@pytest.mark.parametrize("expected", [answer("Deny"), answer("Indeterminate", "missing-attribute")])
def test_refusing_a_policy_passes_for_nothing_else(run, expected):
    assert run({"APolicy.xml": INVALID} | OASIS | {"AResponse.xml": expected}).exit_code == 1
