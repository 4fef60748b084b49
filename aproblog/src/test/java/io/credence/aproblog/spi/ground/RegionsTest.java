package io.credence.aproblog.spi.ground;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.Place;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegionsTest {
  private static final Origin ORIGIN = Origin.of("Link", new Place("rules", 1, 1));

  private final GroundProgram program = new GroundProgram();
  private final Random random = new Random(1);
  private final Atom never = Atom.named("never", 0.5);
  private final Atom always = Atom.named("always", 0.5);

  @ParameterizedTest
  @ValueSource(ints = {3, 500, 40_000})
  void eachWalkFindsEachRuleThatCouldFireOnce(int size) {
    List<Atom> one = web(size);
    List<Atom> other = web(size / 2 + 2);
    for (int walk = 0; walk < 2; walk++) {
      List<Region> found = around(one.get(walk), other.get(walk), one.get(size - 1));

      assertThat(found).hasSize(2);
      assertDescribes(found.get(0), one);
      assertDescribes(found.get(1), other);
    }
  }

  @Test
  void rulesAreInTheProgramsOrderWhereverTheWalkBegins() {
    List<Atom> atoms = web(500);

    assertThat(around(atoms.get(499)).get(0).rules()).isEqualTo(couldFire(atoms));
  }

  @Test
  void aRuleThatCouldNotFireIsFoundOnceItCan() {
    List<Atom> atoms = web(500);
    int before = around(atoms.get(0)).get(0).rules().size();
    program.add(new Rule(never.alone(), Rule.NO_ATOMS, Rule.NO_ATOMS, null, ORIGIN, null));

    Region region = around(atoms.get(0)).get(0);

    assertThat(region.rules().size()).isGreaterThan(before);
    assertDescribes(region, atoms);
  }

  /** Each atom has a chance of its own, and one from an earlier atom that may be of no use. */
  private List<Atom> web(int size) {
    program.add(new Rule(always.alone(), Rule.NO_ATOMS, Rule.NO_ATOMS, null, ORIGIN, null));
    List<Atom> atoms = IntStream.range(0, size).mapToObj(i -> Atom.named(i, 0.5)).toList();
    for (int i = 0; i < size; i++) {
      add(atoms.get(i), Rule.NO_ATOMS, Rule.NO_ATOMS);
      if (i > 0) {
        Atom earlier = atoms.get(random.nextInt(i));
        switch (random.nextInt(5)) {
          case 0 -> add(atoms.get(i), new Atom[] {earlier, never}, Rule.NO_ATOMS);
          case 1 -> add(atoms.get(i), earlier.alone(), always.alone());
          case 2 -> add(atoms.get(i), always.alone(), earlier.alone());
          default -> add(atoms.get(i), earlier.alone(), Rule.NO_ATOMS);
        }
      }
    }
    return atoms;
  }

  private void add(Atom head, Atom[] positive, Atom[] negative) {
    Unknown unknown = new Unknown("link", ORIGIN, Label.of(0.5));
    program.add(new Rule(head.alone(), positive, negative, unknown, ORIGIN, null));
  }

  private static List<Region> around(Atom... seeds) {
    List<Region> found = new ArrayList<>();
    Regions.around(List.of(seeds), (region, visited) -> found.add(region));
    return found;
  }

  private List<Rule> couldFire(List<Atom> atoms) {
    HashSet<Atom> own = new HashSet<>(atoms);
    return program.rules().stream()
        .filter(rule -> own.contains(rule.heads()[0]))
        .filter(rule -> never.isDefined() || !never.isAmong(rule.positive()))
        .toList();
  }

  private void assertDescribes(Region region, List<Atom> atoms) {
    assertSameItems(region.atoms(), atoms);
    assertSameItems(region.rules(), couldFire(atoms));
    for (int number = 0; number < region.rules().size(); number++) {
      Rule rule = region.rules().get(number);
      List<Atom> heads =
          Arrays.stream(region.heads().row(number)).mapToObj(region.atoms()::get).toList();
      List<Object> said =
          List.of(
              heads,
              side(region, number, 0),
              side(region, number, 1),
              region.unknowns()[number],
              region.blocked()[number]);
      assertThat(said)
          .isEqualTo(
              List.of(
                  List.of(rule.heads()),
                  open(rule.positive()),
                  open(rule.negative()),
                  rule.unknown(),
                  always.isAmong(rule.negative())));
    }
  }

  private static void assertSameItems(List<?> found, List<?> expected) {
    assertThat(found).hasSameSizeAs(expected);
    assertThat(new HashSet<>(found).containsAll(expected)).isTrue();
  }

  private static List<Atom> side(Region region, int rule, int sign) {
    return Arrays.stream(region.bodies().row(rule))
        .filter(literal -> (literal & 1) == sign)
        .mapToObj(literal -> region.atoms().get(literal >> 1))
        .toList();
  }

  private List<Atom> open(Atom[] side) {
    return Stream.of(side).filter(atom -> atom != never && atom != always).toList();
  }
}
