name: public-read
title: Public reading
description: Anyone who knows a file's address can read it, without signing in. Nobody can list the files that way. On Amazon S3, add this after you have turned off the bucket's Block Public Access.
selection: optional
requires: { bucket: ^1 }
