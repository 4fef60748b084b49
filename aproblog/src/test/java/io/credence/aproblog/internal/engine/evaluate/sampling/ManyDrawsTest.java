package io.credence.aproblog.internal.engine.evaluate.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.CircuitBuilder;
import io.credence.aproblog.internal.engine.infer.RandomRules;
import io.credence.aproblog.internal.engine.split.Dependencies;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.aproblog.internal.engine.split.Splitter;
import io.credence.aproblog.internal.engine.split.Truth;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Regions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManyDrawsTest {
  @ParameterizedTest
  @CsvSource({"2.06, 197", "97.3, 2.7", "0.77, 33", "51, 49", "1.03, 1.01", "3e7, 1.7e9"})
  void strataKeepTheMeanAndNearlyTheSpread(double alpha, double beta) {
    double[] values = new Strata(alpha, beta, IntStream.range(0, 1024).toArray(), false).entries;
    Arrays.setAll(values, i -> values[i] < 0 ? 1 + values[i] : values[i]);
    double mean = alpha / (alpha + beta);
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();

    assertThat(Arrays.stream(values).sum() / values.length).isCloseTo(mean, withinPercentage(0.01));
    assertThat(Math.sqrt(squares / values.length))
        .isCloseTo(Math.sqrt(mean * (1 - mean) / (alpha + beta + 1)), withinPercentage(2.5));
  }

  @Test
  void blocksOfEightDrawsEqualLongVectors() {
    Circuit circuit = randomCircuit();
    BatchEvaluator.Source source =
        (slot, from, columns, outcomes) -> {
          for (int i = 0; i < outcomes.length; i++) {
            for (int column = 0; column < columns; column++) {
              outcomes[i][column] = 1.0 / (2 + slot + i + from + column);
            }
          }
        };
    double[][] expected = new double[circuit.queries()][13];
    double[][] found = new double[circuit.queries()][13];
    BatchEvaluator.run(circuit, 13, source, oddsInto(expected), new double[0], share -> {});
    WideCircuitBlock block = new WideCircuitBlock(circuit);
    block.run(0, 8, source, oddsInto(found), new double[8]);
    block.run(8, 5, source, oddsInto(found), new double[8]);

    assertThat(circuit.hasScales()).isTrue();
    for (int i = 0; i < 13 * found.length; i++) {
      assertThat(found[i / 13][i % 13])
          .isPositive()
          .isCloseTo(expected[i / 13][i % 13], withinPercentage(1e-9));
    }
  }

  private static QueryValues.Sink oddsInto(double[][] odds) {
    return (query, from, columns, holds, fails) -> {
      for (int column = 0; column < columns; column++) {
        odds[query][from + column] = holds[column] / fails[column];
      }
    };
  }

  /** Layers of random sums, each of which is scaled. */
  private static Circuit randomCircuit() {
    Shape shape = anyShape();
    CircuitBuilder builder = new CircuitBuilder(shape);
    Random random = new Random(2);
    int[] layer = {Circuit.ONE, Circuit.ONE};
    for (int depth = 0; depth < 5; depth++) {
      int[] next = new int[6];
      for (int i = 0; i < next.length; i++) {
        for (int term = random.nextInt(4); term >= 0; term--) {
          builder.term(
              builder.leaf(random.nextInt(shape.slots()), 0), layer[random.nextInt(layer.length)]);
        }
        next[i] = builder.sum(false);
      }
      layer = builder.scaled(next);
    }
    return builder.build(layer, Circuit.ONE);
  }

  private static Shape anyShape() {
    RandomRules source = new RandomRules(5);
    source.rules(1 << 20).forEach(new GroundProgram()::add);
    List<Shape> shapes = new ArrayList<>();
    Regions.around(
        source.atoms,
        (region, visited) -> {
          boolean[] asked = new boolean[region.atoms().size()];
          Arrays.fill(asked, true);
          Dependencies dependencies = new Dependencies(region);
          Splitter.split(dependencies, new Truth(dependencies, new byte[asked.length]), asked)
              .forEach(component -> shapes.add(component.shape()));
        });
    return shapes.stream().max(Comparator.comparingInt(Shape::slots)).orElseThrow();
  }
}
