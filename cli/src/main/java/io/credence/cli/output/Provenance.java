package io.credence.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import io.credence.aproblog.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TimeZone;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What made a result, so that it can be made again. It holds no time of day, since the same run
 * gives the same output.
 *
 * @param arguments the command's name, files and options, as they were given
 * @param checksums the SHA-256 of each input, by its name
 */
public record Provenance(List<String> arguments, Settings settings, Map<String, String> checksums) {
  /** The version of {@code credence} or of {@code drools} in this build. */
  public static String version(String part) {
    Properties build = new Properties();
    try (InputStream in =
        Provenance.class.getResourceAsStream("/io/credence/cli/version.properties")) {
      build.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return build.getProperty(part);
  }

  /** The settings by name, with the time zone, in which a date without one is read. */
  public Map<String, @Nullable Object> namedSettings() {
    Map<String, @Nullable Object> named = new LinkedHashMap<>();
    named.put("method", settings.method().toString());
    named.put("samples", settings.samples());
    named.put("seed", settings.seed());
    named.put("budget", settings.budget());
    named.put("approximate", settings.approximate());
    named.put(
        "timeLimit", settings.timeLimit().map(limit -> limit.toMillis() / 1000.0).orElse(null));
    named.put("timeZone", TimeZone.getDefault().getID());
    return named;
  }

  /** The command as a shell would take it. */
  public String commandLine() {
    return arguments.stream()
        .map(
            word -> word.matches("[\\w./=:,+@%-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", "credence ", ""));
  }

  /** Writes the member {@code provenance} into the object that is open. */
  void write(JsonGenerator json) throws IOException {
    json.writeObjectFieldStart("provenance");
    json.writeStringField("version", version("credence"));
    json.writeStringField("drools", version("drools"));
    json.writeFieldName("arguments");
    json.writeArray(arguments.toArray(String[]::new), 0, arguments.size());
    json.writeObjectFieldStart("settings");
    for (Map.Entry<String, @Nullable Object> setting : namedSettings().entrySet()) {
      json.writeObjectField(setting.getKey(), setting.getValue());
    }
    json.writeEndObject();
    json.writeArrayFieldStart("inputs");
    for (Map.Entry<String, String> input : checksums.entrySet()) {
      json.writeStartObject();
      json.writeStringField("name", input.getKey());
      json.writeStringField("sha256", input.getValue());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }
}
