/**
 * Samples the distribution of sums of amounts: labels are drawn, then the choices that evidence
 * bears on, from its circuit, and then all else forwards, 64 worlds to a word.
 */
@NullMarked
package io.credence.aproblog.internal.engine.total;

import org.jspecify.annotations.NullMarked;
