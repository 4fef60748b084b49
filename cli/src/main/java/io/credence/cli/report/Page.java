package io.credence.cli.report;

import io.credence.cli.input.Inputs;
import io.credence.cli.output.Provenance;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Objects;

/**
 * What every kind of report shares: a head that lets it load nothing, the command and its warnings
 * at the top, and what made it at the end.
 *
 * @param warnings what the command said on standard error
 */
public record Page(Provenance provenance, List<String> warnings) {
  /** The page up to its first section. */
  Html open() {
    String style = resource("report.css");
    Html html = new Html();
    html.add("<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'>");
    html.add("<meta name='viewport' content='width=device-width, initial-scale=1'>");
    // Should any text ever get past the escaping, the browser will neither run it nor fetch for it.
    html.add(
        "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; style-src '{}'; script-src '{}'\">",
        hash(style),
        hash(resource("report.js")));
    html.add("<title>{}</title>", provenance.commandLine()).add("<style>" + style + "</style>");
    html.add("<script>" + resource("report.js") + "</script>");
    html.add("</head>\n<body><main><header><h1>Credence report</h1>");
    html.add("<p><code>{}</code></p></header>\n", provenance.commandLine());
    if (!warnings.isEmpty()) {
      html.add("<section class='warnings'><h2>Warnings</h2><ul>");
      warnings.forEach(warning -> html.add("<li>{}</li>", warning));
      html.add("</ul></section>\n");
    }
    return html;
  }

  /** The whole page, once its sections are in {@code html}. */
  String close(Html html) {
    html.add("<section class='provenance'><h2>What made this</h2>");
    html.add(
        "<p>Credence {}, with Drools {}",
        Provenance.version("credence"),
        Provenance.version("drools"));
    provenance
        .namedSettings()
        .forEach((name, value) -> html.add(" · {} {}", name, Objects.toString(value, "none")));
    html.add("</p><dl>");
    provenance
        .checksums()
        .forEach((name, sum) -> html.add("<dt>{}</dt><dd><code>SHA-256 {}</code></dd>", name, sum));
    html.add("</dl></section></main></body></html>\n");
    return html.toString();
  }

  static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
      // A browser hashes a script after it has turned CRLF into LF.
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String hash(String source) {
    byte[] digest = Inputs.sha256().digest(source.getBytes(StandardCharsets.UTF_8));
    return "sha256-" + Base64.getEncoder().encodeToString(digest);
  }
}
