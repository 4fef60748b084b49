package io.credence.drools.internal.translate.check;

import io.credence.aproblog.Place;
import io.credence.aproblog.spi.text.Spelling;
import io.credence.drools.internal.translate.parse.Constant;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.Token;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The {@code uncertain label} statements of the files that are translated together. */
public final class NamedLabels {
  /** A label and the package that declares it. */
  public record Declared(String packageName, Construct.NamedLabel label) {}

  /** By qualified name. */
  private final Map<String, Declared> declared = new LinkedHashMap<>();

  private final Set<Place> grouped = new HashSet<>();

  /** Gathers and checks the labels of these files. */
  public NamedLabels(List<RuleFile> files) {
    for (RuleFile file : files) {
      for (Construct construct : file.constructs) {
        if (construct instanceof Construct.NamedLabel label) {
          declare(new Declared(file.packageName, label));
        }
      }
    }
    for (RuleFile file : files) {
      for (Construct.Rule rule : file.uncertainRules()) {
        if (!rule.labelName().isEmpty() && rule.header().use().keys() != null) {
          grouped.add(find(rule.labelName(), file.packageName).label.first().place());
        }
      }
    }
  }

  /** Whether some rule has the label at this place with {@code per}. */
  public boolean isGrouped(Place label) {
    return grouped.contains(label);
  }

  /** What follows the rule's label, in the rule or else where the label is declared. */
  public static Construct.Use useOf(Construct.Rule rule, @Nullable Declared named) {
    return named == null ? rule.header().use() : rule.header().use().orElse(named.label.use());
  }

  private void declare(Declared next) {
    Token name = next.label.name();
    Declared first = declared.putIfAbsent(next.packageName + "." + name.text(), next);
    if (first != null) {
      throw name.error(
          "there is a label %s in this package already, at %s. Keep one, or rename one."
              .formatted(name.text(), first.label.name().place()));
    }
    for (List<Token> part : next.label.use().expressions()) {
      if (!part.isEmpty() && Constant.of(part).isEmpty()) {
        throw part.get(0)
            .error(
                "label %1$s serves all rules, so it cannot read %2$s. Write \"for\" and \"per\" in each rule, as in: label %1$s for $hours per ( $model )."
                    .formatted(name.text(), Token.join(part)));
      }
    }
    for (List<Token> argument : next.label.value().arguments()) {
      for (Token token : argument) {
        if (token.isWord() && token.text().startsWith("$")) {
          throw token.error(
              "label %s is one unknown for all rules, so it cannot read %s. Give it numbers or globals, or write the label in the rule."
                  .formatted(name.text(), token.text()));
        }
      }
    }
    RuleChecks.checkValue(next.label.value(), "label " + name.text());
  }

  /**
   * The label that a rule of this package names: its own package's, the one with that qualified
   * name, or the only one with that simple name.
   */
  public Declared find(List<Token> name, String packageName) {
    String written = Token.join(name).replace(" ", "");
    Declared own = declared.getOrDefault(packageName + "." + written, declared.get(written));
    List<String> others =
        declared.keySet().stream()
            .filter(each -> own == null && name.size() == 1 && each.endsWith("." + written))
            .toList();
    if (others.size() > 1) {
      throw name.get(0)
          .error(
              "several packages have a label %s. Write one of: %s."
                  .formatted(written, String.join(", ", others)));
    }
    Declared found = others.isEmpty() ? own : declared.get(others.get(0));
    if (found == null) {
      List<String> known = declared.values().stream().map(d -> d.label.name().text()).toList();
      String remedy =
          Spelling.nearest(written, known)
              .map(near -> "Did you mean " + near + "?")
              .orElse(
                  "Declare it, as in \"uncertain label %s beta( 2, 8 )\", in a file that is translated with this one."
                      .formatted(name.get(name.size() - 1).text()));
      throw name.get(0).error("there is no label %s. %s".formatted(written, remedy));
    }
    if (!found.packageName.equals(packageName)
        && !found.label.value().arguments().stream().allMatch(a -> Constant.of(a).isPresent())) {
      throw name.get(0)
          .error(
              "label %s is computed in the package %s, so it can be used only there. Give it numbers, or move this rule."
                  .formatted(written, found.packageName));
    }
    return found;
  }
}
