package io.credence.aproblog;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Reads files of cases: a claim, a program and what is expected, each on a line. */
final class Cases {
  /** One case. The expectations were separated by bars. */
  record Case(String claim, String program, List<String> expected) {
    @Override
    public String toString() {
      return claim;
    }
  }

  private Cases() {}

  static List<Case> read(String resource) throws IOException {
    try (InputStream in = Cases.class.getResourceAsStream(resource)) {
      List<String> lines =
          new String(in.readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .filter(line -> !line.isBlank() && !line.startsWith("#"))
              .toList();
      List<Case> cases = new ArrayList<>();
      for (int i = 0; i < lines.size(); i += 3) {
        cases.add(
            new Case(
                lines.get(i),
                lines.get(i + 1).replace('⏎', '\n'),
                List.of(lines.get(i + 2).split(" \\| "))));
      }
      return cases;
    }
  }
}
