/** The pages of displays, workstations, runs, tasks, alerts, schedules and policies. */
@NullMarked
package org.isolume.gateway.dashboard.fleet;

import org.jspecify.annotations.NullMarked;
