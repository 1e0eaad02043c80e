"""Reading a posted form byte for byte.

Werkzeug 3.1's own parser adds a carriage return to a part when a block that it reads ends just after a
boundary. That would change an uploaded file, and its hash, so the package `multipart` does the parsing.
"""

from __future__ import annotations

from tempfile import SpooledTemporaryFile
from typing import IO, Any

from flask import Request
from multipart import MultipartError, MultipartSegment, ParserLimitReached, PushMultipartParser
from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.exceptions import BadRequest, RequestEntityTooLarge
from werkzeug.formparser import FormDataParser

BLOCK = 2**16  # bytes
_IN_MEMORY = 2**22  # bytes of one part; so only large ones use up the system's open files


class _Parser(FormDataParser):
    def parse(
        self, stream: IO[bytes], mimetype: str, content_length: int | None, options: Any = None
    ) -> tuple[IO[bytes], MultiDict[str, str], MultiDict[str, FileStorage]]:
        if mimetype != "multipart/form-data":
            return super().parse(stream, mimetype, content_length, options)
        form: MultiDict[str, str] = MultiDict()
        files: MultiDict[str, FileStorage] = MultiDict()
        try:
            for part, content in self._parts(stream, options.get("boundary", "")):
                if part.filename is not None:
                    files.add(part.name, FileStorage(content, part.filename, part.name))
                    continue
                with content:
                    if self.max_form_memory_size and part.size > self.max_form_memory_size:
                        raise RequestEntityTooLarge
                    form.add(part.name, content.read().decode())
        except ParserLimitReached:
            raise RequestEntityTooLarge from None
        except (MultipartError, UnicodeDecodeError):
            raise BadRequest from None
        return stream, self.cls(form), self.cls(files)

    def _parts(self, stream: IO[bytes], boundary: str) -> list[tuple[MultipartSegment, IO[bytes]]]:
        parts: list[tuple[MultipartSegment, IO[bytes]]] = []
        with PushMultipartParser(boundary, max_segment_count=self.max_form_parts or float("inf")) as parser:
            while not parser.closed:
                for event in parser.parse(stream.read(BLOCK)):
                    if isinstance(event, MultipartSegment):
                        parts.append((event, SpooledTemporaryFile(_IN_MEMORY)))  # noqa: SIM115
                    elif event:
                        parts[-1][1].write(event)
                    else:
                        parts[-1][1].seek(0)
        return parts


class FormRequest(Request):
    form_data_parser_class = _Parser
