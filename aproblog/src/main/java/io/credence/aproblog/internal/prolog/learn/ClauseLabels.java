package io.credence.aproblog.internal.prolog.learn;

import io.credence.aproblog.internal.prolog.builtin.LabelReader;
import io.credence.aproblog.internal.prolog.database.Correlations;
import io.credence.aproblog.internal.prolog.grounding.Grounding;
import io.credence.aproblog.internal.prolog.syntax.Clause;
import io.credence.aproblog.internal.prolog.syntax.Head;
import io.credence.aproblog.internal.prolog.syntax.Parser;
import io.credence.aproblog.internal.prolog.syntax.Script;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.internal.prolog.unify.Bindings;
import io.credence.aproblog.internal.prolog.unify.GroundingBudget;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.aproblog.spi.learn.Edit;
import io.credence.aproblog.spi.learn.LabelSite;
import io.credence.aproblog.spi.learn.ModelText;
import io.credence.aproblog.spi.learn.SiteValue;
import io.credence.beta.Label;
import io.credence.beta.spi.Loadings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The labels of an aProbLog program, and how to rewrite each in its own spelling. */
public final class ClauseLabels implements ModelText {
  private static final Pattern NUMBER = Pattern.compile("\\d+(\\.\\d+)?([eE][-+]?\\d+)?");

  /** A label once its numbers are taken out, if it holds no arithmetic and no comment. */
  private static final Pattern FRAME = Pattern.compile("[a-z]+\\([\\s,]*\\)");

  private final Script script;
  private final Grounding grounding;

  public ClauseLabels(Script script, Grounding grounding) {
    this.script = script;
    this.grounding = grounding;
  }

  @Override
  public String text() {
    return script.source().text();
  }

  @Override
  public boolean hasGroups() {
    return false;
  }

  @Override
  public List<SiteValue> given() {
    return grounding.labels().stream()
        .map(Grounding.Written::unknown)
        .filter(each -> each.label().formula() != null)
        .map(each -> new SiteValue(each.origin(), each.name(), each.label()))
        .toList();
  }

  @Override
  public String withFindings(String edited, List<SiteValue> values) {
    Map<String, String> lines = new LinkedHashMap<>();
    List<Edit> old = new ArrayList<>();
    for (Clause clause :
        given().isEmpty()
            ? List.<Clause>of()
            : Parser.parse(script.source().name(), edited).rules()) {
      if (Correlations.isDirective(clause)) {
        old.add(new Edit(clause.start(), clause.end(), ""));
        lines.put(Correlations.nameIn(clause), edited.substring(clause.start(), clause.end()));
      }
    }
    for (SiteValue each : values) {
      List<Loadings> rows = Quantities.loadingsOf(each.value());
      lines.compute(each.name(), (name, line) -> rows.isEmpty() ? null : directive(name, rows));
    }
    return Edit.withClosingLines(edited, old, List.copyOf(lines.values()));
  }

  private static String directive(String name, List<Loadings> rows) {
    List<String> lists =
        rows.stream()
            .map(row -> row.weights().stream().map(Edit::number).toList().toString())
            .toList();
    return ":- %s('%s', %s, %s)."
        .formatted(
            Correlations.NAME,
            name.replace("\\", "\\\\").replace("'", "\\'"),
            rows.get(0).fit(),
            lists.size() == 1 ? lists.get(0) : lists);
  }

  @Override
  public List<LabelSite> sites() {
    Set<Integer> fixed = new HashSet<>();
    for (Grounding.Written written : grounding.labels()) {
      Clause clause = written.clause();
      if (clause != null && written.unknown().label().isFixed()) {
        fixed.add(clause.start());
      }
    }
    List<LabelSite> sites = new ArrayList<>();
    for (Clause clause : script.rules()) {
      if (clause.isLabelled()) {
        LabelSite.Kind kind = LabelSite.Kind.COMPUTED;
        if (clause.heads().stream().allMatch(head -> labelOf(head).isGround())) {
          kind = fixed.contains(clause.start()) ? LabelSite.Kind.FIXED : LabelSite.Kind.CONSTANT;
        }
        String text = script.source().text();
        sites.add(
            new LabelSite(
                script.source().place(clause.start()), kind, label -> edits(text, clause, label)));
      }
    }
    return sites;
  }

  private static List<Edit> edits(String text, Clause clause, Label label) {
    List<Edit> edits = new ArrayList<>();
    Bindings unbound = new Bindings(0, clause.variables());
    List<Head> heads =
        clause.heads().stream()
            .filter(head -> !LabelReader.isWeightless(head, unbound, GroundingBudget.unlimited()))
            .toList();
    for (int i = 0; i < heads.size(); i++) {
      Head head = heads.get(i);
      Term old = labelOf(head);
      Optional<List<String>> opinion = old.is("w", 4) ? Edit.opinion(label) : Optional.empty();
      if (old.is("dir", 1)) {
        edits.addAll(write(text, head, "dir", numbers(label.alpha(i))));
      } else if (old.is("b", 2)) {
        edits.addAll(write(text, head, "b", numbers(label.mean(0), label.variance(0))));
      } else if (opinion.isPresent()) {
        List<String> values = new ArrayList<>(opinion.get());
        values.add(Edit.number(label.baseRate(0)));
        edits.addAll(write(text, head, "w", values));
      } else {
        edits.addAll(write(text, head, "beta", numbers(label.alpha(0), label.alpha(1))));
      }
    }
    return edits;
  }

  /** Replaces just the numbers where it can, which keeps the spaces between them. */
  private static List<Edit> write(String text, Head head, String name, List<String> values) {
    int start = head.labelStart();
    String old = text.substring(start, head.labelEnd());
    List<MatchResult> numbers = NUMBER.matcher(old).results().toList();
    if (!old.startsWith(name + "(")
        || numbers.size() != values.size()
        || !FRAME.matcher(NUMBER.matcher(old).replaceAll("")).matches()) {
      return List.of(new Edit(start, head.labelEnd(), name + "(" + String.join(",", values) + ")"));
    }
    List<Edit> edits = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      edits.add(
          new Edit(start + numbers.get(i).start(), start + numbers.get(i).end(), values.get(i)));
    }
    return edits;
  }

  private static List<String> numbers(double... values) {
    return Arrays.stream(values).mapToObj(Edit::number).toList();
  }

  private static Term labelOf(Head head) {
    return Objects.requireNonNull(head.label());
  }
}
