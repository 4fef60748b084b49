package io.credence.drools.shop;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** A fact with a list, an array and a set, which are changed in place. */
public class Basket implements Serializable {
  private static final long serialVersionUID = 1L;

  private List<String> tags = new ArrayList<>();
  private final int[] codes = new int[2];
  private final Set<Integer> aisles = new TreeSet<>();
  private boolean open = true;

  public List<String> getTags() {
    return tags;
  }

  public void setTags(List<String> tags) {
    this.tags = tags;
  }

  public int[] getCodes() {
    return codes;
  }

  public Set<Integer> getAisles() {
    return aisles;
  }

  public boolean isOpen() {
    return open;
  }

  public void setOpen(boolean open) {
    this.open = open;
  }
}
