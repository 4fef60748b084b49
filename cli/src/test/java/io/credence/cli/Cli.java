package io.credence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.Arrays;

/** One run of the command, in this process. */
record Cli(int code, String out, String err) {

  static Cli run(Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    String[] args = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    int code = Main.execute(args, out, new PrintStream(err, true, UTF_8), false);
    return new Cli(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  JsonNode json() {
    try {
      return new ObjectMapper().readTree(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The conclusion about this atom in the JSON output. */
  JsonNode conclusion(String atom) {
    for (JsonNode each : json().path("conclusions")) {
      if (each.get("atom").asText().equals(atom)) {
        return each;
      }
    }
    throw new AssertionError("no conclusion " + atom + " in " + this);
  }
}
