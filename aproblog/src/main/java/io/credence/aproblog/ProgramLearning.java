package io.credence.aproblog;

import io.credence.aproblog.internal.prolog.grounding.Grounding;
import io.credence.aproblog.internal.prolog.learn.ClauseLabels;
import io.credence.aproblog.internal.prolog.learn.ProgramColumns;
import io.credence.aproblog.internal.prolog.syntax.Script;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.learn.Backtest;
import io.credence.aproblog.spi.learn.CaseCollector;
import io.credence.aproblog.spi.learn.Cell;
import io.credence.aproblog.spi.learn.History;
import io.credence.aproblog.spi.learn.LabelLearner;
import io.credence.aproblog.spi.learn.ModelText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;

/**
 * Gives a program's past cases to learning or validation, grounding it once for all their atoms.
 */
final class ProgramLearning {
  private final Script script;
  private final Place place;
  private final Grounding grounding;
  private final List<String> warnings;

  /** Collects the cases, which is the first half of the progress. */
  private ProgramLearning(
      Program program,
      List<? extends Map<String, ?>> values,
      CaseCollector collector,
      DoubleConsumer progress) {
    Map<Integer, Map<String, Cell>> cases = new LinkedHashMap<>();
    Map<Map<String, ?>, Map<String, Cell>> distinct = new HashMap<>();
    values.forEach(each -> cases.put(cases.size(), distinct.computeIfAbsent(each, Cell::of)));
    script = program.script();
    place = Place.of(script.source().name());
    ProgramColumns columns =
        new ProgramColumns(
            script,
            distinct.values().stream().map(Cell::withoutWeight).distinct().toList(),
            program::ground);
    grounding = columns.grounding();
    collector.add(cases, columns, List.of(), share -> progress.accept(share / 2));
    warnings = new ArrayList<>(grounding.warnings());
    for (Observation first : grounding.program().observations().stream().limit(1).toList()) {
      warnings.add(
          first.origin().place()
              + ": warning: the program's own evidence is no part of the cases, and was not used.");
    }
    warnings.addAll(
        collector.checkNames(place, grounding.queries().stream().map(Term::toString).toList()));
  }

  static Learned learn(
      Program program,
      List<? extends Map<String, ?>> cases,
      double fade,
      Settings settings,
      DoubleConsumer progress) {
    History history = new History(settings);
    ProgramLearning read = new ProgramLearning(program, cases, history, progress);
    return LabelLearner.of(
        history, fade, read.model(), read.warnings, share -> progress.accept((1 + share) / 2));
  }

  static Validation validate(
      Program program,
      List<? extends Map<String, ?>> cases,
      Backtest backtest,
      int folds,
      DoubleConsumer progress) {
    ProgramLearning read = new ProgramLearning(program, cases, backtest, progress);
    return backtest.validate(
        folds, read.model(), read.place, read.warnings, share -> progress.accept((1 + share) / 2));
  }

  private ModelText model() {
    return new ClauseLabels(script, grounding);
  }
}
