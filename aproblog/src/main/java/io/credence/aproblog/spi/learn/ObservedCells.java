package io.credence.aproblog.spi.learn;

import io.credence.aproblog.Place;
import io.credence.aproblog.spi.ground.Observation;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** What cases observe, for a caller that puts the evidence into a session itself. */
public final class ObservedCells {
  private final CaseReader reader = new CaseReader();

  /**
   * The observations in one case's cells. {@code impossible} is told of each true cell that nothing
   * derives.
   *
   * @throws IllegalArgumentException if a name can mean several atoms
   */
  public List<Observation> of(
      Map<String, Cell> cells, CaseAtoms atoms, Consumer<String> impossible) {
    List<CaseReader.Statement> said =
        reader.read(cells, atoms).values().stream().flatMap(List::stream).toList();
    said.forEach(statement -> statement.unfounded().ifPresent(impossible));
    return said.stream().flatMap(CaseReader.Statement::observation).toList();
  }

  /**
   * Warns of each name that meant no atom in any case so far.
   *
   * @throws IllegalArgumentException if some case says that such a name is true
   */
  public List<String> checkNames(Place model, Collection<String> known) {
    return reader.checkNames(model, known);
  }
}
