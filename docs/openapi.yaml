openapi: 3.1.0
info:
  title: one-nine-grid
  version: 1.0.0
  description: Finds the fewest moves from S to G that step on 1 to 9 in order.
servers:
  - url: https://{apiId}.execute-api.{region}.amazonaws.com
    variables:
      apiId: { default: a1b2c3d4e5, description: From the stack's SolveUrl output. }
      region: { default: us-east-1 }
  - url: http://127.0.0.1:3000
    description: The local stack, which needs no signature.
security:
  - sigv4: []
  - {}
paths:
  /solve:
    post:
      operationId: solve
      summary: Solve one puzzle
      parameters:
        - name: format
          in: query
          description: The format of the response. Without it, Accept decides. The default is JSON.
          schema: { enum: [json, text, svg] }
      requestBody:
        required: true
        description: One puzzle. Its content, not its Content-Type, decides between text and JSON.
        content:
          text/plain:
            schema: { type: string }
            example: "3 4\n1S23\n4567\n89G1\n"
          application/json:
            schema: { $ref: "#/components/schemas/Puzzle" }
            example: { grid: [1S23, "4567", 89G1] }
          multipart/form-data:
            schema:
              type: object
              description: One part, under any name. The boundary has at most 256 characters.
              minProperties: 1
              maxProperties: 1
              properties:
                file: { type: string, format: binary }
          # For any encoding but UTF-8.
          application/octet-stream: {}
      responses:
        "200":
          description: The answer, which is -1 when a digit is missing.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Solution" }
            text/plain:
              schema: { type: string, pattern: "^(-1|[0-9]+)\\n$" }
            image/svg+xml:
              schema: { type: string, pattern: "^<svg " }
        "400":
          { $ref: "#/components/responses/Problem", description: The input or format is refused. }
        "413":
          $ref: "#/components/responses/ProblemOrGatewayError"
          description: The input exceeds a limit, or the body is too large for Lambda.
        "500":
          $ref: "#/components/responses/ProblemOrGatewayError"
          description: The function failed, or Lambda throttled the call. It is safe to retry.
        default:
          description: >-
            API Gateway's own response, such as 403 without a valid signature, 429 over the route's
            throttle, or another 5xx when Lambda throttles the call.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/GatewayError" }
components:
  securitySchemes:
    sigv4:
      type: apiKey
      in: header
      name: Authorization
      description: AWS Signature Version 4 for execute-api, unless deployed with auth=none.
  responses:
    Problem:
      description: RFC 9457 problem details.
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/Problem" }
    ProblemOrGatewayError:
      description: The function's problem details, or API Gateway's own error.
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/Problem" }
        application/json:
          schema: { $ref: "#/components/schemas/GatewayError" }
  schemas:
    Puzzle:
      type: object
      additionalProperties: { type: [string, number, boolean, "null"] }
      required: [grid]
      properties:
        grid:
          type: array
          minItems: 1
          maxItems: 5000
          items:
            oneOf:
              - { type: string }
              - type: array
                minItems: 1
                maxItems: 5000
                items:
                  oneOf:
                    - { type: string, minLength: 1, maxLength: 1 }
                    - { type: integer, minimum: 1, maximum: 9 }
    Solution:
      type: object
      additionalProperties: false
      required: [moves, route, waypoints, missingDigits]
      properties:
        moves: { type: integer, minimum: -1 }
        route: { type: [string, "null"], pattern: "^[UDLR]+$" }
        waypoints:
          description: S, 1 to 9 and G, or none when there is no route.
          type: array
          maxItems: 11
          items: { $ref: "#/components/schemas/Waypoint" }
        missingDigits:
          type: array
          items: { type: integer, minimum: 1, maximum: 9 }
    Waypoint:
      type: object
      additionalProperties: false
      required: [cell, row, column]
      properties:
        cell: { type: string, pattern: "^[S1-9G]$" }
        row: { type: integer, minimum: 1 }
        column: { type: integer, minimum: 1 }
    GatewayError:
      type: object
      properties:
        message: { type: string }
    Problem:
      type: object
      additionalProperties: false
      required: [type, title, status, code, detail]
      properties:
        type: { const: "about:blank" }
        title: { type: string }
        status: { enum: [400, 413, 500] }
        code:
          enum:
            [
              empty_input,
              unsupported_file,
              bad_encoding,
              bad_json,
              single_line,
              missing_size,
              bad_size,
              bad_cell,
              empty_cell,
              row_length,
              missing_rows,
              extra_row,
              duplicate_marker,
              missing_marker,
              input_too_large,
              grid_too_large,
              too_many_puzzles,
              line_too_long,
              bad_format,
              bad_form,
              bad_event,
              internal_error,
            ]
        detail: { type: string }
        line: { type: integer, minimum: 1 }
        column: { type: integer, minimum: 1 }
