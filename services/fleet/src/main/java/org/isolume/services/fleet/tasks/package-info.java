/** Tasks for daemons, and the schedules that make them. */
@NullMarked
package org.isolume.services.fleet.tasks;

import org.jspecify.annotations.NullMarked;
