"""Jupyter's messaging protocol: Jupyter's own test suite, and what that leaves out."""

import jupyter_kernel_test
import pytest
from jupyter_kernel_test.msgspec_v5 import validate_message

pytestmark = [pytest.mark.end_to_end, pytest.mark.xdist_group("kernel")]

SECONDS = 120
FAILS = "1 / 0"


@pytest.fixture(scope="module", autouse=True)
def _inspect_once(cells):
    """Jupyter's suite gives a request 15 seconds, which the first of its kind may need."""
    cells.client.inspect("Math.abs(", reply=True, timeout=SECONDS)


class TestJupytersSuite(jupyter_kernel_test.KernelTests):
    language_name = "Java"
    file_extension = ".jshell"
    code_hello_world = 'System.out.println("hello, world");'
    code_stderr = 'System.err.println("oops");'
    completion_samples = ({"text": "Math.floorD", "matches": ["floorDiv("]},)
    complete_code_samples = ("1 + 1", "int one = 1;")
    incomplete_code_samples = ("if (true) {",)
    # The suite wants an error to be the only output. Most have their whole message folded below.
    code_generate_error = "Math.abs(1"
    code_execute_result = ({"code": "6 * 7", "result": "42"},)
    code_display_data = ({"code": 'weblog.display.Display.note("a");', "mime": "text/html"},)
    code_inspect_sample = "Math.abs("
    # The kernel has no pager, keeps no history, and has no call that clears an output.
    test_pager = test_history = test_clear_output = None

    @classmethod
    def setUpClass(cls):
        """The fixture starts the kernel, and ends it."""

    tearDownClass = setUpClass

    @pytest.fixture(autouse=True)
    def _share_the_kernel(self, cells):
        self.kc = cells.client
        self.flush_channels()


def answer_to(cells, request_id):
    """Returns a request's reply and what was broadcast for it, all checked against the schemas."""
    reply = cells.client.get_shell_msg(timeout=SECONDS)
    assert reply["parent_header"]["msg_id"] == request_id
    # The schemas do not know this status, though the specification has it.
    if reply["content"]["status"] != "aborted":
        validate_message(reply)
    return reply["content"], broadcast_for(cells, request_id)


def broadcast_for(cells, request_id):
    """Returns the kinds of message, and for a status the state."""
    kinds = []
    while "idle" not in kinds:
        message = cells.client.get_iopub_msg(timeout=SECONDS)
        validate_message(message)
        if message["parent_header"].get("msg_id") == request_id:
            kinds.append(message["content"].get("execution_state", message["msg_type"]))
    return kinds


def run(cells, code, **options):
    return answer_to(cells, cells.client.execute(code, **options))


def statuses(cells, request_ids):
    return [answer_to(cells, request_id)[0]["status"] for request_id in request_ids]


def test_an_error_skips_the_queued_cells_and_no_other_request(cells, tmp_path):
    client = cells.client
    run(cells, "int steps = 0;")
    sent = tmp_path / "all are sent"
    waits = f'while (!new File("{sent}").exists()) Thread.sleep(10);'
    queue = [client.execute(waits + FAILS), client.execute("steps++")]
    queue += [client.kernel_info(), client.execute("steps++")]
    sent.touch()
    assert statuses(cells, queue) == ["error", "aborted", "ok", "aborted"]
    assert cells.text("steps") == "0"


def test_stop_skips_the_queued_cells(cells):
    waits = cells.client.execute('System.out.println("started"); Thread.sleep(600_000);')
    queued = cells.client.execute("1")
    while cells.client.get_iopub_msg(timeout=SECONDS)["msg_type"] != "stream":
        pass
    cells.manager.interrupt_kernel()
    assert statuses(cells, [waits, queued]) == ["error", "aborted"]


@pytest.mark.parametrize("options", [{"stop_on_error": False}, {"silent": True}])
def test_an_error_that_is_allowed_or_silent_skips_nothing(cells, options):
    queue = [cells.client.execute(FAILS, **options), cells.client.execute("1")]
    assert statuses(cells, queue) == ["error", "ok"]


def test_a_silent_cell_runs_and_shows_nothing(cells):
    code = 'int quiet = 7; System.out.println(quiet); weblog.display.Display.note("a"); quiet'
    assert run(cells, code, silent=True)[1] == ["busy", "idle"]
    assert cells.text("quiet") == "7"


def test_only_a_cell_that_is_stored_gets_a_new_number(cells):
    requests = [{}, {"silent": True}, {"store_history": False}, {}]
    first, *later = [run(cells, "1", **options)[0]["execution_count"] for options in requests]
    assert later == [first, first, first + 1]


def test_user_expressions_are_evaluated_after_the_cell(cells):
    reply, _ = run(cells, "int six = 6;", user_expressions={"good": "six * 7", "bad": FAILS})
    good, bad = reply["user_expressions"]["good"], reply["user_expressions"]["bad"]
    assert (good["status"], good["data"]["text/plain"]) == ("ok", "42")
    assert bad["status"] == "error" and "by zero" in bad["evalue"]


def test_every_request_gets_a_status_between_busy_and_idle(cells):
    client = cells.client
    requests = [client.kernel_info(), client.comm_info(), client.history(hist_access_type="tail")]
    for request_id in requests:
        reply, broadcast = answer_to(cells, request_id)
        assert (reply["status"], broadcast) == ("ok", ["busy", "idle"])
    unknown = client.session.msg("unknown_request", {})
    client.shell_channel.send(unknown)
    assert broadcast_for(cells, unknown["msg_id"]) == ["busy", "idle"]


def test_the_kernel_has_a_session_id_of_its_own(cells):
    first, second = (cells.client.kernel_info(reply=True, timeout=SECONDS) for _ in range(2))
    assert first["header"]["session"] == second["header"]["session"] != cells.client.session.session


def test_a_cell_can_read_the_keyboard(cells):
    request_id = cells.client.execute("int key = System.in.read();", allow_stdin=True)
    assert cells.client.get_stdin_msg(timeout=SECONDS)["msg_type"] == "input_request"
    cells.client.input("A")
    answer_to(cells, request_id)
    assert cells.text("key") == "65"


def test_the_cursor_counts_an_emoji_as_one_character(cells):
    code = '/* 😀😀 */ "a".leng'
    reply, _ = answer_to(cells, cells.client.complete(code))
    assert reply["matches"] == ["length()"]
    assert code[reply["cursor_start"] : reply["cursor_end"]] == "leng"
