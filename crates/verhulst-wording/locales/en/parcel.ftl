### Results that travel between processes.

parcel-cannot-pack = cannot pack a result: { $cause }
parcel-misfit = the parts of the result do not fit together: every machine needs the same release of Verhulst
