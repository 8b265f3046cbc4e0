@requireEntry('admin')
<p id="admin">This partial asked for the admin entry.</p>
