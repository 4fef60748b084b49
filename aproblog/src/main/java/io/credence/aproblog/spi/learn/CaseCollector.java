package io.credence.aproblog.spi.learn;

import io.credence.aproblog.Learned.ImpossibleCase;
import io.credence.aproblog.Place;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.learn.CaseReader.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;

/** Takes in past cases, for learning or for validating, and sets the impossible ones aside. */
public abstract class CaseCollector {
  final EvidenceCompiler compiler;
  private final CaseReader reader = new CaseReader();
  private final Map<Integer, Double> weights = new HashMap<>();
  private final List<ImpossibleCase> impossible = new ArrayList<>();

  CaseCollector(Settings settings) {
    compiler = new EvidenceCompiler(settings);
  }

  /**
   * Adds cases that share one ground program.
   *
   * @param cases each case's cells, by its number
   * @param shared evidence that holds in each of these cases
   * @throws IllegalArgumentException if a name can mean several atoms
   */
  public final void add(
      Map<Integer, Map<String, Cell>> cases,
      CaseAtoms atoms,
      Collection<Observation> shared,
      DoubleConsumer progress) {
    Map<Map<String, Cell>, List<Integer>> alike = new LinkedHashMap<>();
    cases.forEach(
        (i, cells) -> {
          Cell weight = cells.get(Cell.WEIGHT);
          if (weight != null) {
            weights.put(i, Double.valueOf(weight.text()));
          }
          if (weightOf(i) > 0) {
            alike.computeIfAbsent(Cell.withoutWeight(cells), key -> new ArrayList<>()).add(i);
          }
        });
    int done = 0;
    for (Map.Entry<Map<String, Cell>, List<Integer>> group : alike.entrySet()) {
      List<Integer> numbers = group.getValue();
      take(numbers, reader.read(group.getKey(), atoms), shared)
          .ifPresent(why -> numbers.forEach(i -> impossible.add(new ImpossibleCase(i, why))));
      progress.accept((double) ++done / alike.size());
    }
  }

  /** How many times the case with this number counts. */
  final double weightOf(int number) {
    return weights.getOrDefault(number, 1.0);
  }

  /** Takes in the equal cases with these numbers, or says why they are impossible. */
  abstract Optional<String> take(
      List<Integer> numbers, Map<String, List<Statement>> columns, Collection<Observation> shared);

  /**
   * Warns of each name that meant no atom in any case, and so is probably misspelt.
   *
   * @throws IllegalArgumentException if some case says that such a name is true
   */
  public final List<String> checkNames(Place model, Collection<String> known) {
    return reader.checkNames(model, known);
  }

  final List<ImpossibleCase> impossible() {
    return impossible.stream().sorted(Comparator.comparingInt(ImpossibleCase::index)).toList();
  }

  /** Adds the statements to the evidence, or says why they cannot hold. */
  static Optional<String> observe(Collection<List<Statement>> columns, List<Observation> evidence) {
    List<Statement> all = columns.stream().flatMap(List::stream).toList();
    all.stream().flatMap(Statement::observation).forEach(evidence::add);
    return all.stream().flatMap(each -> each.unfounded().stream()).findFirst();
  }
}
