/** Export, backup and restore of every table, whoever added it. */
@NullMarked
package org.isolume.services.fleet.archive;

import org.jspecify.annotations.NullMarked;
