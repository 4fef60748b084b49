package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.collect.Hashing;

/**
 * What both samplers of one component work with.
 *
 * @param method {@code PROBABILITY} keeps each label at its mean, and {@code SAMPLING} draws them
 * @param weighsDraws whether a case's evidence weighs those draws
 * @param effort multiplies the work, and is 1 by default
 */
record Sampling(TrialChances trials, Method method, boolean weighsDraws, long key, double effort) {

  static Sampling of(Settings settings, Method method, boolean weighsDraws) {
    long key = Hashing.mix(settings.seed());
    double effort = Math.max(1, (double) settings.samples() / Settings.defaults().samples());
    return new Sampling(
        new TrialChances(key, method == Method.SAMPLING), method, weighsDraws, key, effort);
  }
}
