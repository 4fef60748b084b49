package io.credence.drools.shop;

import io.credence.beta.Opinion;
import java.io.Serializable;
import java.util.List;

/** A mutable ordinary fact for labels to read. Equality is identity. */
public class Sensor implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int id;
  private int hits;
  private Integer trials;

  public Sensor(int id, int hits, Integer trials) {
    this.id = id;
    this.hits = hits;
    this.trials = trials;
  }

  public int getId() {
    return id;
  }

  public int getHits() {
    return hits;
  }

  public void setHits(int hits) {
    this.hits = hits;
  }

  public Integer getTrials() {
    return trials;
  }

  public void setTrials(Integer trials) {
    this.trials = trials;
  }

  public Opinion getOpinion() {
    return Opinion.observed(hits, trials);
  }

  public List<Integer> getZones() {
    return List.of(id, id + 1);
  }
}
