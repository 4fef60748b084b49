/**
 * Which evidence belongs to each conclusion's own case, and so weighs the draws of the labels under
 * the default method.
 */
@NullMarked
package io.credence.aproblog.internal.engine.cases;

import org.jspecify.annotations.NullMarked;
