/** Sites, rooms, workstations, displays, meters and the policy for each use. */
@NullMarked
package org.isolume.services.fleet.inventory;

import org.jspecify.annotations.NullMarked;
