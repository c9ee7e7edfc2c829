import time

import pytest
from xacml.language import Decision, Session, State
from xacml.pep.webhooks import WebhookError, sign, verify

SECRET = "a secret of sufficient length"
SESSION = Session(id="7", state=State.REVOKED, decision=Decision.DENY, reason="no credit", version=3)
BODY = SESSION.to_json()


def test_the_signature_is_that_of_the_standard_webhooks_test_vector():
    secret, message = "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw", "msg_p5jXN8AQM9LWM0D4loKWxJek"
    assert sign(secret, message, 1614265330, b'{"test": 2432232314}') == {
        "webhook-id": message,
        "webhook-timestamp": "1614265330",
        "webhook-signature": "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=",
    }


def test_one_right_signature_is_enough_and_the_case_of_names_is_free():
    headers = sign(SECRET, 12, time.time() - 250, BODY)
    headers["webhook-signature"] = "v1,AAAA " + headers["webhook-signature"]
    assert verify(SECRET.encode(), {name.title(): value for name, value in headers.items()}, BODY) == SESSION


@pytest.mark.parametrize(
    ("changes", "body", "message"),
    [
        ({}, BODY.replace(b"revoked", b"active"), "signature is wrong"),
        ({"webhook-id": "13"}, BODY, "signature is wrong"),
        ({"webhook-timestamp": "1"}, BODY, "signature is wrong"),
        ({"webhook-signature": "v1,"}, BODY, "signature is wrong"),
        ({"webhook-signature": "v1,é"}, BODY, "no valid webhook-signature"),
        ({"webhook-timestamp": ""}, BODY, "no valid webhook-timestamp"),
    ],
)
def test_a_changed_delivery_is_refused(changes, body, message):
    with pytest.raises(WebhookError, match=message):
        verify(SECRET, sign(SECRET, 12, time.time(), BODY) | changes, body)


@pytest.mark.parametrize(
    ("secret", "age", "body", "message"),
    [
        (SECRET + "!", 0, BODY, "signature is wrong"),
        (SECRET, 310, BODY, "not within 300 s"),
        (SECRET, -310, BODY, "not within 300 s"),
        (SECRET, 0, b"[]", "cannot be read"),
    ],
)
def test_a_signed_delivery_can_still_be_refused(secret, age, body, message):
    with pytest.raises(WebhookError, match=message):
        verify(SECRET, sign(secret, 12, time.time() - age, body), body)


@pytest.mark.parametrize("secret", ["", "short", "whsec_AAAA", "whsec_" + "!" * 40])
def test_a_weak_or_spoilt_secret_is_refused(secret):
    with pytest.raises(ValueError, match="the webhook secret"):
        verify(secret, {}, BODY)
