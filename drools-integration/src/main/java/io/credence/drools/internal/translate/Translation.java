package io.credence.drools.internal.translate;

/** Plain DRL for one source. */
public record Translation(Source source, String drl) {}
