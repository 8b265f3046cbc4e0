<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <title>assetmap with Laravel</title>
  <link rel="icon" href="{{ mix('images/logo.svg') }}">
  @styleTags('app')
</head>
<body>
  <h1><img src="{{ mix('images/logo.svg') }}" alt=""> Laravel</h1>
  @include('admin')
  <ol id="ran"></ol>
  @scriptTags('app', ['defer' => true])
</body>
</html>
