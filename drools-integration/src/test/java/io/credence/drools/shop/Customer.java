package io.credence.drools.shop;

import java.io.Serializable;

/** A mutable domain object whose equality and hash change with its name, but not with its age. */
public class Customer implements Serializable {
  private static final long serialVersionUID = 1L;

  private String name;
  private int age;

  public Customer(String name, int age) {
    this.name = name;
    this.age = age;
  }

  public String getName() {
    return name;
  }

  public void setName(String name) {
    this.name = name;
  }

  public int getAge() {
    return age;
  }

  public void setAge(int age) {
    this.age = age;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Customer that && name.equals(that.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }
}
