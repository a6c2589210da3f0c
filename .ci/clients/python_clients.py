"""Calls the trial server through the `mcp` client, and hands its schemas to the vendors' converters.

Arguments: the server's binary, and the URL of a running one.
"""

import asyncio
import copy
import json
import subprocess
import sys
import warnings

import anthropic
import jsonschema
from agents.strict_schema import ensure_strict_json_schema
from google.genai import _mcp_utils, types
from mcp import Client, StdioServerParameters

# Each converter, with the tools whose parameters it cannot express. docs/schemas.md lists the same.
CONVERTERS = {
    "jsonschema": (jsonschema.Draft202012Validator.check_schema, []),
    "google-genai": (lambda schema: types.FunctionDeclaration(name="tool", parameters=schema), ["with_recursion"]),
    "openai-agents": (ensure_strict_json_schema, ["with_a_map"]),
    "anthropic": (anthropic.transform_schema, ["with_a_map", "with_any_value"]),
}


def convert_schemas(binary):
    schemas = json.loads(subprocess.check_output([binary, "schemas"]))
    for vendor, (convert, beyond_it) in CONVERTERS.items():
        tried = [name for name in schemas if name not in beyond_it]
        for name in tried:
            try:
                convert(copy.deepcopy(schemas[name]))
            except Exception as error:
                sys.exit(f"{vendor} refuses `{name}`: {error}")
        print(f"{vendor} accepts {len(tried)} of {len(schemas)} schemas, and cannot express {beyond_it}")


async def call_tools(transport, server):
    async with Client(server) as client:
        tools = (await client.list_tools()).tools
        for tool in tools:
            _mcp_utils.mcp_to_gemini_tool(tool)

        filed = await client.call_tool("file", {"title": "tea", "hours": "0.7", "priority": None})
        assert filed.structured_content == {"title": "tea", "assignee": None, "priority": "low", "hours": 0.7}, filed
        refused = await client.call_tool("file", {"titel": "tea"})
        assert refused.is_error and "did you mean `title`?" in refused.content[0].text, refused
        crashed = await client.call_tool("crash")
        assert crashed.is_error and "secret" not in crashed.content[0].text, crashed
        text = await client.call_tool("test_simple_text")
        assert text.content[0].text == 'a "plain" text', text
    print(f"mcp calls tools over {transport}, and google-genai's MCP adapter accepts all {len(tools)}")


# google-genai only warns of a type that it does not know.
warnings.simplefilter("error", UserWarning)
binary, url = sys.argv[1:]
convert_schemas(binary)
asyncio.run(call_tools("standard input and output", StdioServerParameters(command=binary, args=["stdio"])))
asyncio.run(call_tools("HTTP", url))
