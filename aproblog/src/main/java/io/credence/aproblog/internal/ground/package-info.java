/**
 * The ground program that both front ends feed. It can grow and shrink, and remembers what changed.
 * Not public API.
 */
@NullMarked
package io.credence.aproblog.internal.ground;

import org.jspecify.annotations.NullMarked;
