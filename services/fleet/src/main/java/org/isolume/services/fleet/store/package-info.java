/** The fleet's database: connections, migrations, transactions and paging. */
@NullMarked
package org.isolume.services.fleet.store;

import org.jspecify.annotations.NullMarked;
