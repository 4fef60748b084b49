package io.credence.examples.pumps;

/** A pump, and how many years it has run. */
public record Pump(String name, int age) {}
