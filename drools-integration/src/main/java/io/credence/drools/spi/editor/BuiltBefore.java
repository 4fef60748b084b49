package io.credence.drools.spi.editor;

import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.FileScanner;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.Token;
import io.credence.drools.spi.source.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The rules that Drools has built without an error. Its time goes by the number of rules, and
 * whether one builds depends on nothing but its own text, the statements that are no rules, and the
 * classes. So while those stay the same, it need not be built again.
 */
public final class BuiltBefore {
  private record Span(Token name, int start, int end) {
    String text() {
      return name.source().name() + "\n" + name.source().text().substring(start, end);
    }
  }

  private List<Object> context = List.of();
  private Set<String> passed = Set.of();

  /**
   * Has the sources built, with those rules blanked out.
   *
   * @param sources files that translate without an error
   * @param classes differs from the last time if any class may have changed
   * @param build throws if there is an error
   */
  public void buildTheRest(List<Source> sources, Object classes, Consumer<List<Source>> build) {
    List<RuleFile> files = sources.stream().map(FileScanner::scan).toList();
    List<Object> now = new ArrayList<>(List.of(classes));
    Map<String, Integer> mentions = new HashMap<>();
    for (RuleFile file : files) {
      now.add(
          file.source.name()
              + without(file, spansOf(file))
                  .lines()
                  .map(String::strip)
                  .filter(line -> !line.isEmpty())
                  .toList());
      file.tokens.forEach(token -> mentions.merge(token.unquoted(), 1, Integer::sum));
    }
    Set<String> all = new HashSet<>();
    List<Source> rest = new ArrayList<>();
    boolean same = now.equals(context);
    for (RuleFile file : files) {
      List<Span> spans = spansOf(file);
      spans.forEach(span -> all.add(span.text()));
      // A rule that is named twice may be extended, or be a duplicate.
      spans.removeIf(
          span ->
              !same
                  || !passed.contains(span.text())
                  || mentions.getOrDefault(span.name.unquoted(), 0) > 1);
      rest.add(new Source(file.source.name(), without(file, spans), file.source.origins()));
    }
    build.accept(rest);
    context = now;
    passed = all;
  }

  /** Its rules and facts, but for totals and those that extend another, which always count. */
  private static List<Span> spansOf(RuleFile file) {
    List<Span> spans = new ArrayList<>();
    for (Construct.Rule rule : file.uncertainRules()) {
      if (rule.kind() != Construct.Kind.TOTAL && rule.header().parent() == null) {
        spans.add(new Span(rule.name(), rule.first().start(), rule.last().end()));
      }
    }
    for (List<Token> rule : file.plainStatements) {
      if (rule.get(0).is("rule") && !rule.get(2).is("extends")) {
        spans.add(new Span(rule.get(1), rule.get(0).start(), rule.get(rule.size() - 1).end()));
      }
    }
    return spans;
  }

  private static String without(RuleFile file, List<Span> spans) {
    char[] text = file.source.text().toCharArray();
    spans.forEach(span -> EditedFile.blank(text, span.start, span.end));
    return new String(text);
  }
}
