package io.credence.aproblog.internal.engine.split;

import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Puts a region's rules in an order that follows from the names of their atoms. The paper's two
 * semirings give variances that depend on the circuit, and so on this order. A session's own order
 * is that of its history, which a fresh session does not share.
 */
public final class NameOrder {
  /** Auxiliary atoms have no names of their own. Each round tells them apart one rule further. */
  private static final int ROUNDS = 3;

  private NameOrder() {}

  /** The same region, with its atoms numbered as before. */
  public static Region of(Region region) {
    long[] atoms = new long[region.atoms().size()];
    Arrays.setAll(atoms, atom -> Hashing.mix(region.atoms().get(atom).toString().hashCode()));
    long[] colours = new long[region.rules().size()];
    Arrays.setAll(colours, rule -> region.rules().get(rule).origin().name().hashCode());
    for (int rule = 0; rule < colours.length; rule++) {
      Unknown unknown = region.unknowns()[rule];
      if (unknown != null && unknown.fault() == null) {
        colours[rule] = Hashing.mix(colours[rule]) + unknown.label().hashCode();
      }
    }
    for (int round = 0; round < ROUNDS; round++) {
      for (int rule = 0; rule < colours.length; rule++) {
        long colour = Residue.absorb(colours[rule], region.heads(), rule, 0, atoms);
        colours[rule] = Residue.absorb(colour, region.bodies(), rule, 1, atoms);
      }
      for (int rule = 0; rule < colours.length; rule++) {
        Residue.spread(colours[rule], region.heads(), rule, 0, atoms);
        Residue.spread(~colours[rule], region.bodies(), rule, 1, atoms);
      }
    }
    int[] order =
        IntStream.range(0, colours.length)
            .boxed()
            .sorted(Comparator.comparingLong(rule -> colours[rule]))
            .mapToInt(Integer::intValue)
            .toArray();
    @Nullable Unknown[] unknowns = new Unknown[order.length];
    boolean[] blocked = new boolean[order.length];
    for (int i = 0; i < order.length; i++) {
      unknowns[i] = region.unknowns()[order[i]];
      blocked[i] = region.blocked()[order[i]];
    }
    return new Region(
        region.atoms(),
        Arrays.stream(order).mapToObj(region.rules()::get).toList(),
        region.heads().inOrder(order),
        region.bodies().inOrder(order),
        unknowns,
        blocked);
  }
}
