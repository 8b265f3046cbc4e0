<!doctype html>
<html lang="en">
<head>
  <title>@yield('title')</title>
  @php($start = hrtime(true))
  @vite(['resources/css/app.css', 'resources/js/app.js'])
  @php($nanoseconds = hrtime(true) - $start)
</head>
<body>@yield('body')</body>
</html>
{{ $nanoseconds }}
