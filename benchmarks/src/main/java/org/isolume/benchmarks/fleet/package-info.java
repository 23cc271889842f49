/**
 * Central QA at scale on PostgreSQL: look-ups in a large history, and daemons' readings through
 * kills.
 */
@NullMarked
package org.isolume.benchmarks.fleet;

import org.jspecify.annotations.NullMarked;
