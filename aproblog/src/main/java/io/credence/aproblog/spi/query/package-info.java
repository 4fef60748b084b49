/**
 * The questions that can be put to a {@link io.credence.aproblog.spi.inference.Scenario}, one class
 * each. For Credence's other modules, not for applications: it may change in any release.
 */
@NullMarked
package io.credence.aproblog.spi.query;

import org.jspecify.annotations.NullMarked;
