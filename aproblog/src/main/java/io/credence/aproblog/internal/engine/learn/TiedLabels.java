package io.credence.aproblog.internal.engine.learn;

import java.util.List;
import java.util.Map;

/**
 * Parameters that must be learned together, with the patterns that bear on them.
 *
 * @param patterns how often each occurs
 */
public record TiedLabels(List<Parameter> parameters, Map<CasePattern, Double> patterns) {}
