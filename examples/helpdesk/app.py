"""A helpdesk whose endpoints Rolewright protects. It needs only Python's standard library.

It believes the X-User header. A real application knows its user from its own sign-in.
"""

import json
import os
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer
from typing import Any
from urllib.request import Request, urlopen

ASSIGNEES: dict[str, str] = {"T-1": "ana", "T-2": "ben", "T-3": "cho"}


def ask(route: str, user: str, action: str, resource: dict[str, Any]) -> dict[str, Any]:
    question = {"subject": {"type": "user", "id": user}, "action": {"name": action}, "resource": resource}
    headers = {"Authorization": f"Bearer {os.environ['ROLEWRIGHT_KEY']}", "Content-Type": "application/json"}
    request = Request(f"{os.environ['ROLEWRIGHT_URL']}/access/v1/{route}", json.dumps(question).encode(), headers)
    with urlopen(request, timeout=5) as reply:
        return json.load(reply)


def may_close(user: str, ticket: str) -> bool:
    resource = {"type": "ticket", "id": ticket, "properties": {"assignee": ASSIGNEES[ticket]}}
    return ask("evaluation", user, "ticket:close", resource)["decision"]


def closable(user: str) -> list[str]:
    """In SQL: WHERE assignee IN (owners) OR id IN (ids)."""
    where = ask("filter", user, "ticket:close", {"type": "ticket"})
    return [
        ticket
        for ticket, assignee in ASSIGNEES.items()
        if where["allowed"] == "all" or assignee in where["owners"] or ticket in where["ids"]
    ]


class Helpdesk(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        self.answer(200, json.dumps(closable(self.headers.get("X-User", ""))))

    def do_POST(self) -> None:
        ticket = self.path.removeprefix("/close/")
        if ticket not in ASSIGNEES:
            self.answer(404, "No such ticket")
        elif may_close(self.headers.get("X-User", ""), ticket):
            self.answer(200, f"Closed {ticket}")
        else:
            self.answer(403, f"You may not close {ticket}")

    def answer(self, status: int, text: str) -> None:
        self.send_response(status)
        self.end_headers()
        self.wfile.write(f"{text}\n".encode())


if __name__ == "__main__":
    host, port = sys.argv[1].split(":")
    HTTPServer((host, int(port)), Helpdesk).serve_forever()
