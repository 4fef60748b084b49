/**
 * What circuits, junction trees and the most probable state all begin with: the families of a set
 * of rules, and an order in which to eliminate them.
 */
@NullMarked
package io.credence.aproblog.internal.engine.factor;

import org.jspecify.annotations.NullMarked;
