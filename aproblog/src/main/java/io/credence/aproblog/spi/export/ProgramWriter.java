package io.credence.aproblog.spi.export;

import io.credence.aproblog.InputException;
import io.credence.aproblog.internal.prolog.database.RuleNames;
import io.credence.aproblog.internal.prolog.syntax.Quoting;
import io.credence.aproblog.internal.prolog.syntax.TermWriter;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes a ground program as text, rule by rule, with a query for each queried atom that it
 * defines. A label that several rules share is written once, on a fact with a variable, and each of
 * those rules calls an instance of that fact.
 */
public final class ProgramWriter {
  /** What begins a comment on something that the text cannot hold. */
  public static final String WARNING = "% Warning: ";

  private static final int MOST_NAMED = 8;
  private static final int LONGEST_COMMENT = 200;
  private static final Comparator<Origin> IN_ORDER_OF_TEXT =
      Comparator.comparing((Origin origin) -> origin.place().file())
          .thenComparingInt(origin -> origin.place().line())
          .thenComparingInt(origin -> origin.place().column())
          .thenComparing(Origin::name);

  /** The rules that hold one unknown, and the fact that stands for it once that is written. */
  private static final class Sharing {
    private int users;
    private int written;
    private String helper = "";
  }

  private final GroundProgram program;
  private final AtomSpellings names;
  private final boolean plainNumbers;
  private final StringBuilder out = new StringBuilder();
  private final Map<Origin, List<Rule>> rules = new TreeMap<>(IN_ORDER_OF_TEXT);
  private final Map<Unknown, Sharing> sharing = new HashMap<>();
  private final Set<Atom> atoms = new LinkedHashSet<>();

  /** The names of a rule and of its label that the last directive gave. */
  private List<String> naming = List.of("", "");

  private ProgramWriter(GroundProgram program, Naming naming, boolean plainNumbers) {
    this.program = program;
    this.names = new AtomSpellings(naming);
    this.plainNumbers = plainNumbers;
  }

  /**
   * The program's text. With {@code plainNumbers} each label is its mean, and ProbLog can run it.
   *
   * @throws InputException if a label has no value
   */
  public static String write(GroundProgram program, Naming naming, boolean plainNumbers) {
    ProgramWriter writer = new ProgramWriter(program, naming, plainNumbers);
    writer.survey();
    writer.writeRules();
    writer.writeUndefined();
    writer.writeEvidence();
    writer.writeQueries();
    return writer.out.toString();
  }

  private void survey() {
    for (Rule rule : program.rules()) {
      rules.computeIfAbsent(rule.origin(), origin -> new ArrayList<>()).add(rule);
      Unknown unknown = rule.unknown();
      if (unknown != null) {
        String fault = unknown.fault();
        if (fault != null) {
          throw new InputException(unknown.origin().place(), fault);
        }
        sharing.computeIfAbsent(unknown, key -> new Sharing()).users++;
      }
    }
    for (List<Rule> instances : rules.values()) {
      for (Rule rule : instances) {
        Collections.addAll(atoms, rule.heads());
        Collections.addAll(atoms, rule.positive());
        Collections.addAll(atoms, rule.negative());
      }
    }
    for (Observation observation : program.observations()) {
      atoms.add(observation.atom());
    }
    for (Atom atom : atoms) {
      if (!atom.isAuxiliary()) {
        names.of(atom);
      }
    }
  }

  private void writeRules() {
    out.append(
        plainNumbers
            ? "% A ProbLog program. Each label is at its mean.\n"
            : "% An aProbLog program. A label is one unknown probability, shared by all instances of its clause.\n");
    warnOfFormulas();
    for (Map.Entry<Origin, List<Rule>> group : rules.entrySet()) {
      writeHeading(group.getKey());
      for (Rule rule : group.getValue()) {
        write(rule);
      }
    }
  }

  private void warnOfFormulas() {
    List<String> labels =
        sharing.keySet().stream()
            .map(Unknown::label)
            .filter(label -> label.formula() != null && !label.isFixed())
            .flatMap(label -> Quantities.of(label).stream())
            .filter(each -> !each.isFixed())
            .map(each -> '"' + comment(each.owner().label()) + '"')
            .distinct()
            .sorted()
            .toList();
    if (!labels.isEmpty() && !plainNumbers) {
      out.append(WARNING)
          .append(
              "a program cannot hold odds, rates or their correlations. Each choice that rests on ")
          .append(String.join(", ", labels.subList(0, Math.min(MOST_NAMED, labels.size()))))
          .append(labels.size() > MOST_NAMED ? " and others" : "")
          .append(
              " is a Beta with its own mean and variance. Conclusions that combine several such")
          .append(" choices differ from the session's.\n");
    }
  }

  private void write(Rule rule) {
    List<String> body = new ArrayList<>();
    for (Atom atom : rule.positive()) {
      body.add(text(atom));
    }
    for (Atom atom : rule.negative()) {
      body.add("\\+" + text(atom));
    }
    List<String> heads = Arrays.stream(rule.heads()).map(this::text).toList();
    Unknown unknown = rule.unknown();
    Sharing shared = unknown == null ? null : sharing.get(unknown);
    name(rule.origin(), shared == null || shared.written == 0 ? unknown : null);
    if (unknown == null || shared == null) {
      writeClause(heads.get(0), body, rule.match());
    } else if (shared.users == 1) {
      writeClause(labelled(unknown.label(), heads), body, rule.match());
    } else {
      if (shared.written++ == 0) {
        shared.helper = names.helper(unknown.origin().name());
        List<String> general = outcomes(shared.helper, "Match", heads.size());
        writeClause(labelled(unknown.label(), general), List.of(), null);
      }
      List<String> outcomes = outcomes(shared.helper, String.valueOf(shared.written), heads.size());
      for (int i = 0; i < heads.size(); i++) {
        List<String> conditions = new ArrayList<>(body);
        conditions.add(outcomes.get(i));
        writeClause(heads.get(i), conditions, rule.match());
      }
    }
  }

  /** ProbLog does not know the directive, and has no use for it. */
  private void name(Origin origin, @Nullable Unknown unknown) {
    boolean drawn = unknown != null && !unknown.label().isFixed();
    List<String> wanted =
        List.of(origin.name(), unknown != null && drawn ? unknown.name() : origin.name());
    if (!plainNumbers && !(drawn ? wanted.equals(naming) : wanted.get(0).equals(naming.get(0)))) {
      String names =
          wanted.stream().distinct().map(Quoting::string).collect(Collectors.joining(", "));
      out.append(":- %s(%s).\n".formatted(RuleNames.DIRECTIVE, names));
      naming = wanted;
    }
  }

  private static List<String> outcomes(String helper, String match, int heads) {
    List<String> outcomes = new ArrayList<>();
    for (int head = 1; head <= heads; head++) {
      outcomes.add(helper + "(" + match + (heads == 1 ? "" : "," + head) + ")");
    }
    return outcomes;
  }

  private String labelled(Label label, List<String> heads) {
    StringJoiner text = new StringJoiner("; ");
    for (int i = 0; i < heads.size(); i++) {
      String spelling = plainNumbers ? TermWriter.real(label.mean(i)) : label.toString(i);
      text.add(spelling + "::" + heads.get(i));
    }
    return text.toString();
  }

  private void writeClause(String head, List<String> body, @Nullable Object match) {
    out.append(head).append(body.isEmpty() ? "" : " :- " + String.join(", ", body)).append('.');
    String facts = match == null ? "" : comment(String.valueOf(match));
    out.append(facts.isEmpty() ? "" : "  % " + facts).append('\n');
  }

  /** A call of a predicate that has no clauses would be an error. */
  private void writeUndefined() {
    Set<String> undefined = new LinkedHashSet<>();
    for (Atom atom : atoms) {
      undefined.add(names.of(atom).predicate());
    }
    for (Atom atom : atoms) {
      if (atom.isDefined()) {
        undefined.remove(names.of(atom).predicate());
      }
    }
    out.append(undefined.isEmpty() ? "" : "\n% Nothing derives these.\n");
    for (String predicate : undefined) {
      writeClause(predicate, List.of("fail"), null);
    }
  }

  private void writeEvidence() {
    Map<Origin, List<Observation>> groups = new TreeMap<>(IN_ORDER_OF_TEXT);
    for (Observation observation : program.observations()) {
      groups.computeIfAbsent(observation.origin(), origin -> new ArrayList<>()).add(observation);
    }
    for (Map.Entry<Origin, List<Observation>> group : groups.entrySet()) {
      writeHeading(group.getKey());
      for (Observation seen : group.getValue()) {
        writeClause(
            "evidence(" + text(seen.atom()) + "," + seen.value() + ")", List.of(), seen.match());
      }
    }
  }

  private void writeQueries() {
    out.append('\n');
    for (Atom atom : atoms) {
      if (atom.isQueried() && atom.isDefined() && !atom.isAuxiliary()) {
        writeClause("query(" + text(atom) + ")", List.of(), null);
      }
    }
  }

  private void writeHeading(Origin origin) {
    out.append("\n% ").append(comment(origin.name()));
    out.append(" (").append(comment(origin.place().toString())).append(")\n");
  }

  private String text(Atom atom) {
    return names.of(atom).text();
  }

  /** The text on one line, so that none of it can leave its comment. */
  private static String comment(String text) {
    StringBuilder line = new StringBuilder();
    text.codePoints()
        .limit(LONGEST_COMMENT)
        .forEach(c -> line.appendCodePoint(Quoting.isInvisible(c) ? ' ' : c));
    return line.toString().strip() + (line.length() < text.length() ? "..." : "");
  }
}
