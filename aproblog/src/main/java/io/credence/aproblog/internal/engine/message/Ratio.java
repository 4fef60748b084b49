package io.credence.aproblog.internal.engine.message;

import io.credence.aproblog.internal.collect.ContentHash;
import java.util.ArrayList;
import java.util.List;

/** One contraction over another, where each has a single state. Neither takes room in the store. */
public final class Ratio extends Recipe {
  private final Contraction top;
  private final Contraction bottom;

  public Ratio(Contraction top, Contraction bottom) {
    super(new ContentHash.Builder().add(-2).add(top.name()).add(bottom.name()).build());
    this.top = top;
    this.bottom = bottom;
  }

  @Override
  protected List<Recipe> inputs() {
    List<Recipe> inputs = new ArrayList<>(top.inputs());
    inputs.addAll(bottom.inputs());
    return inputs;
  }

  @Override
  protected WeightTable compute(List<WeightTable> inputs, TableStore store) {
    int first = top.inputs().size();
    store.scratch.reclaim();
    Weight dividend = top.compute(inputs.subList(0, first), store.scratch).only();
    Weight divisor = bottom.compute(inputs.subList(first, inputs.size()), store.scratch).only();
    return new WeightTable(new Weight[] {dividend.over(divisor)});
  }
}
