package io.credence.cli;

import io.credence.aproblog.Settings;
import io.credence.cli.cases.CaseTable;
import io.credence.cli.cases.RowRange;
import io.credence.cli.facts.bind.FactTypes;
import io.credence.cli.facts.scalar.Notation;
import io.credence.cli.session.BuiltRules;
import io.credence.cli.session.RuleRun;
import io.credence.drools.Comparison;
import io.credence.drools.Evidence;
import io.credence.drools.LabelValue;
import io.credence.drools.Uncertain;
import io.credence.drools.spi.session.SessionDifference;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** One of the two versions of a rule base that are compared, with its fact files. */
record RuleVersion(BuiltRules rules, List<Path> factFiles) {

  /** Builds the old and the new version. Each passes over the facts that only the other knows. */
  static List<RuleVersion> both(
      InputFiles old, InputFiles now, RuleOptions options, Settings settings, Terminal terminal) {
    BuiltRules before = options.build(old, settings, terminal);
    BuiltRules after = options.build(now, settings, terminal);
    return List.of(
        new RuleVersion(before.beside(after), old.facts()),
        new RuleVersion(after.beside(before), now.facts()));
  }

  /** What differs between two runs. A type of fact that only one of them was given is no result. */
  static Comparison compare(RuleRun old, RuleRun now) {
    Set<String> inBoth = typesGivenTo(old);
    inBoth.retainAll(typesGivenTo(now));
    return SessionDifference.of(
        old.session(),
        now.session(),
        fact ->
            (old.given().contains(fact) || now.given().contains(fact))
                && (fact instanceof Evidence
                    || fact instanceof Uncertain
                    || fact instanceof LabelValue
                    || !inBoth.contains(fact.getClass().getSimpleName())));
  }

  private static Set<String> typesGivenTo(RuleRun run) {
    return run.given().stream()
        .map(fact -> fact.getClass().getSimpleName())
        .collect(Collectors.toCollection(HashSet::new));
  }

  /** The cases as this version reads them, without the columns that only the other knows. */
  CaseTable read(Path file, RowRange rows, Terminal terminal) {
    FactTypes types = new FactTypes(rules.base());
    Notation notation = rules.notation();
    return CaseTable.read(
        file,
        terminal.inputs(),
        true,
        rows,
        column ->
            notation.skipsWhole().test(column.replaceFirst("[.#(].*", ""))
                || (notation.names(column) && !types.hasField(column)),
        terminal::say);
  }
}
