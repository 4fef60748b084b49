/**
 * Learns labels from cases: expectation-maximisation for the means, the observed information for
 * the strengths, and the edits that write both back into the model. Not public API.
 */
@NullMarked
package io.credence.aproblog.internal.learn;

import org.jspecify.annotations.NullMarked;
