@extends('layout')
@section('title', 'Products')
@section('body')
  <ul>
    @foreach ($products as $product)
      <li><a href="{{ url("products/$product") }}">Product {{ $product }}</a></li>
    @endforeach
  </ul>
@endsection
