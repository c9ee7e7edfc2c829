"""The manual's settings for Prometheus, on the real program."""

import httpx
from manual import take
from programs import free_port, listening, needs
from server import RECORDS, WAIT_SECONDS, eventually, serving


@needs("prometheus")
def test_prometheus_scrapes_the_metrics_with_its_token(tmp_path):
    port = free_port()

    def query(expression):
        url = f"http://127.0.0.1:{port}/api/v1/query"
        reply = httpx.get(url, params={"query": expression}, trust_env=False, timeout=WAIT_SECONDS)
        return [each["value"][1] for each in reply.json()["data"]["result"]] if reply.is_success else []

    with serving(tmp_path, RECORDS) as server:
        job = take("scrape_configs:", whole=True).replace("127.0.0.1:8080", f"127.0.0.1:{server.port}")
        (tmp_path / "prometheus.yml").write_text(f"global: {{scrape_interval: 500ms}}\n{job}")
        (tmp_path / "prometheus.token").write_text(server.token("prometheus", "monitor") + "\n")
        for _ in range(2):
            server.ask("/pdp", subject="ann").raise_for_status()
        with listening(["prometheus", f"--web.listen-address=127.0.0.1:{port}"], tmp_path, port):
            assert eventually(lambda: query('sum(xacml_decisions_total{job="xacml"}) > 0')) == ["2"]
            assert query('xacml_request_duration_seconds_bucket{route="/pdp", le="+Inf"}') == ["2"]
            (tmp_path / "prometheus.token").write_text("another")
            eventually(lambda: query("up") == ["0"])
            assert 'route="/metrics",status="401"' in server.admin.get("/metrics").text
