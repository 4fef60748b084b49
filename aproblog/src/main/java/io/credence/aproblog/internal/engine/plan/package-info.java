/** The ways of solving a component, and the costs and thresholds by which one is chosen. */
@NullMarked
package io.credence.aproblog.internal.engine.plan;

import org.jspecify.annotations.NullMarked;
