/**
 * What translated rules call: it keeps a session's ground program in step with Drools' matches, and
 * writes conclusions back. Not public API.
 */
@NullMarked
package io.credence.drools.internal.runtime;

import org.jspecify.annotations.NullMarked;
