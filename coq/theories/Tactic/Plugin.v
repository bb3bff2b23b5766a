(** The plugin. This file is loaded before MathComp, to note the settings that MathComp changes. *)
From Coq Require ssreflect Zify.

Declare ML Module "certqe_plugin:coq-certqe.plugin".

Certqe Remember Settings.
