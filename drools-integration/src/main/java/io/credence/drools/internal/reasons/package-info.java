/**
 * Says why a fact is in a session, or why not. Drools keeps no record of what failed to match, so
 * when it is asked, this cuts the rules' conditions short at each constraint, and has Drools match
 * those as queries in a session of its own.
 */
@NullMarked
package io.credence.drools.internal.reasons;

import org.jspecify.annotations.NullMarked;
